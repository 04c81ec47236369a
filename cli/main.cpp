#include "cli/common/command.hpp"
#include "core/text/text.hpp"

#include <expressdb/core/version.hpp>

#include <CLI/CLI.hpp>

#include <algorithm>
#include <charconv>
#include <csignal>

namespace expressdb::cli {
namespace {

class ParserArguments final : public Arguments {
public:
  explicit ParserArguments(CLI::App& parser) : parser_(parser) {}

  void required(const std::string& name, std::string& value, const std::string& help) override {
    add(name, value, help)->required();
  }
  void required(const std::string& name, std::vector<std::string>& values,
                const std::string& help) override {
    add(name, values, help)->required();
  }
  void optional(const std::string& name, std::string& value, const std::string& help) override {
    add(name, value, help);
  }
  void optional(const std::string& name, std::optional<std::uint64_t>& value,
                const std::string& help) override {
    const auto read = [&value](const CLI::results_t& given) {
      const char* end = given.back().data() + given.back().size();
      const auto [stop, failure] = std::from_chars(given.back().data(), end, value.emplace());
      return stop == end && failure == std::errc();
    };
    parser_.add_option(name, read, help)->type_name("N");
  }
  void optional(const std::string& name, std::vector<std::string>& values,
                const std::string& help) override {
    add(name, values, help);
  }
  void choice(const std::string& name, std::string& value, const std::vector<std::string>& choices,
              const std::string& help) override {
    add(name, value, help)->transform(CLI::IsMember(choices, CLI::ignore_case));
  }
  void flag(const std::string& name, bool& value, const std::string& help) override {
    parser_.add_flag(name, value, help);
  }

private:
  CLI::Option* add(const std::string& name, std::string& value, const std::string& help) {
    return parser_.add_option(name, value, help)->type_name(name.starts_with('-') ? "TEXT" : "");
  }
  CLI::Option* add(const std::string& name, std::vector<std::string>& values,
                   const std::string& help) {
    return parser_.add_option(name, values, help)
        ->allow_extra_args(!name.starts_with('-'))
        ->type_name(name.starts_with('-') ? "TEXT" : "");
  }

  CLI::App& parser_;
};

struct DeclaredCommand {
  CLI::App* parser;
  std::unique_ptr<Command> command;
};

std::vector<DeclaredCommand> declare_commands(CLI::App& program) {
  // By name, which also puts a group before its commands.
  std::ranges::sort(registered_commands(), {}, &CommandInfo::name);
  std::vector<DeclaredCommand> declared;
  for (const CommandInfo& info : registered_commands()) {
    const std::size_t space = info.name.find(' ');
    CLI::App* parent =
        space == std::string::npos ? &program : program.get_subcommand(info.name.substr(0, space));
    CLI::App* parser = parent->add_subcommand(info.name.substr(space + 1), info.summary);
    parser->footer("Example:\n  " + info.example);
    if (!info.alias.empty()) {
      parser->alias(info.alias);
    }
    if (info.make) {
      ParserArguments arguments(*parser);
      declared.emplace_back(DeclaredCommand{parser, info.make()}).command->declare(arguments);
    } else {
      parser->require_subcommand(1);
    }
  }
  return declared;
}

/// CLI11 would only call a misspelt command an unexpected argument.
void require_known_command(CLI::App& program, std::span<char*> arguments) {
  CLI::App* group = &program;
  for (const std::string_view word : arguments) {
    const std::vector<CLI::App*> commands = group->get_subcommands({});
    if (commands.empty() || word.starts_with('-')) {
      return;
    }
    const auto named = std::ranges::find_if(
        commands, [&](const CLI::App* command) { return command->check_name(std::string(word)); });
    if (named == commands.end()) {
      Suggester suggester(word);
      for (const CLI::App* command : commands) {
        suggester.consider(command->get_name());
      }
      throw UsageError("unknown-command",
                       "there is no command '" + std::string(word) + "'" +
                           (suggester.best().empty() ? "; --help lists them" : suggester.hint()));
    }
    group = *named;
  }
}

Exit parse_and_run(int argc, char** argv, Console& console) {
  CLI::App program("EXPRESS schema compiler and object database", "expressdb");
  program.set_version_flag("--version", "expressdb " + std::string(version()));
  program.require_subcommand(0, 1);
  program.footer("Example:\n  expressdb import house.ifc house.xdb --schema IFC4.exp");
  const std::vector<DeclaredCommand> commands = declare_commands(program);
  require_known_command(program, std::span(argv, static_cast<std::size_t>(argc)).subspan(1));
  try {
    program.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return program.exit(error) == 0 ? Exit::done : Exit::failed;
  }
  for (const auto& [parser, command] : commands) {
    if (parser->parsed()) {
      const Exit exit = command->run(console);
      console.flush();
      return exit;
    }
  }
  std::cerr << program.help();
  return Exit::failed;
}

Exit run_reporting_errors(int argc, char** argv) {
  Console console;
  try {
    return parse_and_run(argc, argv, console);
  } catch (const Error& error) {
    for (const Diagnostic& diagnostic : error.diagnostics()) {
      console.report(diagnostic);
    }
    return dynamic_cast<const InputError*>(&error) != nullptr ? Exit::wrong_input : Exit::failed;
  }
}

} // namespace
} // namespace expressdb::cli

int main(int argc, char** argv) {
  // A file-size limit then fails the write, which is reported, instead of ending the process.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return static_cast<int>(expressdb::cli::run_reporting_errors(argc, argv));
  } catch (const std::bad_alloc&) {
    std::fputs("error: out of memory\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
  }
  return static_cast<int>(expressdb::cli::Exit::failed);
}
