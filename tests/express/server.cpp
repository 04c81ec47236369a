#include "tests/express/server.hpp"

#include <boost/test/unit_test.hpp>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

namespace expressdb::test {

Server::Server(std::function<std::string(const std::string&)> answer)
    : answer_(std::move(answer)), listener_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  socklen_t size = sizeof address;
  auto* const generic = reinterpret_cast<sockaddr*>(&address);
  BOOST_REQUIRE(bind(listener_, generic, size) == 0 && listen(listener_, 4) == 0 &&
                getsockname(listener_, generic, &size) == 0);
  url_ = "http://127.0.0.1:" + std::to_string(ntohs(address.sin_port));
  thread_ = std::thread([this] {
    for (int connection = 0; (connection = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC)) >= 0;
         close(connection)) {
      serve(connection);
    }
  });
}

Server::~Server() {
  shutdown(listener_, SHUT_RDWR);
  thread_.join();
  close(listener_);
}

std::vector<std::string> Server::requests() {
  const std::scoped_lock lock(mutex_);
  return requests_;
}

void Server::serve(int connection) {
  std::string request;
  for (char c = 0; !request.ends_with("\r\n\r\n") && ::read(connection, &c, 1) == 1;) {
    request += c;
  }
  request.resize(std::min(request.find('\r'), request.size()));
  {
    const std::scoped_lock lock(mutex_);
    requests_.push_back(request);
  }
  const std::string answer = answer_(request);
  send(connection, answer.data(), answer.size(), MSG_NOSIGNAL);
}

} // namespace expressdb::test
