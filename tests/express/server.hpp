#pragma once

#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace expressdb::test {

/// An HTTP server on loopback that sends what `answer` makes of each request's first line.
class Server {
public:
  explicit Server(std::function<std::string(const std::string&)> answer);
  ~Server();

  [[nodiscard]] const std::string& url() const { return url_; }
  /// The first line of each so far.
  [[nodiscard]] std::vector<std::string> requests();

private:
  void serve(int connection);

  std::function<std::string(const std::string&)> answer_;
  int listener_;
  std::string url_;
  std::mutex mutex_;
  std::vector<std::string> requests_;
  std::thread thread_;
};

} // namespace expressdb::test
