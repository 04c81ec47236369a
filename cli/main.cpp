#include "cli/common/command.hpp"
#include "core/system/memory.hpp"
#include "core/system/process.hpp"
#include "core/text/numbers.hpp"
#include "core/text/text.hpp"

#include <expressdb/core/version.hpp>

#include <CLI/CLI.hpp>

#include <algorithm>
#include <sstream>

namespace expressdb::cli {
namespace {

// CLI11 gives some words a meaning of its own: it splits `[a,b]`, drops `{}`, `%%` and `++`, and
// lets `--model=` take the next word. A mark behind such a word hides it until it is stored.
constexpr char shield = '\x01';

std::string shielded(std::string word) {
  constexpr std::array<std::string_view, 6> endings = {"]", "{}", "%%", "++", "=", {&shield, 1}};
  const bool is_special =
      std::ranges::any_of(endings, [&](std::string_view end) { return word.ends_with(end); });
  return is_special || word.empty() ? word + shield : word;
}

std::string unshielded(std::string word) {
  word.resize(word.size() - (word.ends_with(shield) ? 1 : 0));
  return word;
}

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
      value = parse_number<std::uint64_t>(given.back());
      return value.has_value();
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
    const auto store = [&value](const CLI::results_t& given) {
      value = unshielded(given.back());
      return true;
    };
    return parser_.add_option(name, store, help)->type_name(name.starts_with('-') ? "TEXT" : "");
  }
  CLI::Option* add(const std::string& name, std::vector<std::string>& values,
                   const std::string& help) {
    const auto store = [&values](const CLI::results_t& given) {
      values.clear();
      std::ranges::transform(given, std::back_inserter(values), unshielded);
      return true;
    };
    return parser_.add_option(name, store, help)
        ->expected(1, -1)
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
  std::vector<std::string> reversed;
  for (int index = argc - 1; index > 0; --index) {
    reversed.push_back(shielded(argv[index]));
  }
  try {
    program.parse(std::move(reversed));
  } catch (const CLI::ParseError& error) {
    std::ostringstream said;
    const bool is_help = program.exit(error, said, said) == 0;
    std::string text = std::move(said).str();
    std::erase(text, shield);
    if (is_help) {
      console.print(text);
      console.flush();
      return Exit::done;
    }
    console.report_usage(text);
    return Exit::failed;
  }
  for (const auto& [parser, command] : commands) {
    if (parser->parsed()) {
      const Exit exit = command->run(console);
      console.flush();
      return exit;
    }
  }
  console.report_usage(program.help());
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
  } catch (const std::bad_alloc&) {
    console.report_usage("error: out of memory\n");
  } catch (const std::exception& error) {
    console.report({.message = error.what()});
  }
  return Exit::failed;
}

} // namespace
} // namespace expressdb::cli

int main(int argc, char** argv) {
  expressdb::tune_heap_for_short_run();
  expressdb::behave_as_command();
  return static_cast<int>(expressdb::cli::run_reporting_errors(argc, argv));
}
