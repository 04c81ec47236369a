#include "core/system/process.hpp"

#include "core/system/interruption.hpp"
#include "core/system/output_guard.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <thread>

namespace expressdb {

std::string environment_variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool is_terminal(int descriptor) {
  return isatty(descriptor) != 0;
}

int process_id() {
  return getpid();
}

std::string utc_timestamp() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> stamp{};
  std::strftime(stamp.data(), stamp.size(), "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
  return stamp.data();
}

std::chrono::year_month_day local_date() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  localtime_r(&now, &local);
  return std::chrono::year(local.tm_year + 1900) / (local.tm_mon + 1) / local.tm_mday;
}

void behave_as_command() {
  occupy_standard_streams();
  protect_inputs();
  clean_up_on_interruption();
  std::signal(SIGXFSZ, SIG_IGN);
}

std::optional<ProgramResult> run_program(std::vector<std::string> command, std::string_view input,
                                         std::optional<std::uint64_t> output_limit) {
  // Files and not pipes, so that neither side can wait for the other.
  const std::array streams{open_temporary_file(), open_temporary_file(), open_temporary_file()};
  write_fully(streams[0].get(), input, temporary_file_name);
  seek(streams[0].get(), 0, temporary_file_name);

  std::vector<char*> arguments;
  for (std::string& argument : command) {
    arguments.push_back(argument.data());
  }
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream <= standard_error; ++stream) {
    posix_spawn_file_actions_adddup2(&actions, streams.at(stream).get(), stream);
  }
  pid_t child = 0;
  const int failure =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure == ENOENT) {
    return std::nullopt;
  }
  if (failure != 0) {
    errno = failure;
    throw_system_error("run", command.front());
  }
  int status = 0;
  for (pid_t ended = 0; ended != child;) {
    ended = waitpid(child, &status, output_limit ? WNOHANG : 0);
    if (ended < 0 && errno != EINTR) {
      throw_system_error("wait for", command.front());
    }
    if (ended == 0 && streams[1].status().size > *output_limit) {
      kill(child, SIGKILL);
      output_limit.reset();
    } else if (ended == 0) {
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
  }
  ProgramResult result{WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), {}, {}};
  read_in_pieces(streams[1].get(), [&](std::string_view piece) { result.output += piece; });
  read_in_pieces(streams[2].get(), [&](std::string_view piece) { result.messages += piece; });
  return result;
}

} // namespace expressdb
