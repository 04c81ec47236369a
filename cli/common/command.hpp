#pragma once

#include "cli/common/console.hpp"

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace expressdb::cli {

enum class Exit : std::uint8_t { done = 0, wrong_input = 1, failed = 2 };

/// Where a command declares its arguments. A name such as `FILE` is positional; `-o,--output` is
/// an option. It keeps CLI11, which is slow to compile, out of the commands.
class Arguments {
public:
  virtual ~Arguments() = default;

  virtual void required(const std::string& name, std::string& value, const std::string& help) = 0;
  virtual void required(const std::string& name, std::vector<std::string>& values,
                        const std::string& help) = 0;
  /// `value` stays as it is unless given.
  virtual void optional(const std::string& name, std::string& value, const std::string& help) = 0;
  virtual void optional(const std::string& name, std::optional<std::uint64_t>& value,
                        const std::string& help) = 0;
  /// An option may be repeated, and takes one value each time.
  virtual void optional(const std::string& name, std::vector<std::string>& values,
                        const std::string& help) = 0;
  virtual void choice(const std::string& name, std::string& value,
                      const std::vector<std::string>& choices, const std::string& help) = 0;
  virtual void flag(const std::string& name, bool& value, const std::string& help) = 0;
};

class Command {
public:
  virtual ~Command() = default;
  virtual void declare(Arguments& arguments) = 0;
  /// An `Error` it throws is reported and decides the exit status.
  virtual Exit run(Console& console) = 0;
};

struct CommandInfo {
  /// `import`, or with its group `db verify`.
  std::string name{};
  std::string summary{};
  /// A whole command line.
  std::string example{};
  std::string alias{};
  /// Null for a group.
  std::function<std::unique_ptr<Command>()> make{};
};

[[nodiscard]] inline std::vector<CommandInfo>& registered_commands() {
  static std::vector<CommandInfo> commands;
  return commands;
}

/// A constant of this type adds a command to the program or, with no type given, a group.
template <class Implementation = void>
struct Registration {
  explicit Registration(CommandInfo info) {
    if constexpr (!std::is_void_v<Implementation>) {
      info.make = [] { return std::make_unique<Implementation>(); };
    }
    registered_commands().push_back(std::move(info));
  }
};

} // namespace expressdb::cli
