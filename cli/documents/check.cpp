#include "cli/documents/archive_command.hpp"
#include "core/text/text.hpp"
#include "report/json.hpp"

#include <expressdb/iec82045/metadata.hpp>

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

class DocumentsCheckCommand final : public ArchiveCommand {
  void declare_own(Arguments& arguments) override {
    arguments.choice("--class", limit_, {"1", "2", "3"}, "The conformance class to stay within");
    arguments.flag("--json", json_, "Print the result as JSON");
  }

  Exit run_on(Model model, Console& console) override {
    const documents::Conformance result = documents::check(model);
    const int limit = std::stoi(limit_);
    std::vector<Json> incomplete;
    std::vector<Json> exceeding;
    std::string text;
    for (const auto& [version, missing] : result.incomplete) {
      const std::string document = documents::name_of(version.version_of());
      const std::vector<std::string> names(missing.begin(), missing.end());
      text += printable(fmt::format("{} version {} lacks {}", document, documents::name_of(version),
                                    join(names, ", "))) +
              '\n';
      incomplete.push_back(Json::object({{"document", document},
                                         {"version", documents::name_of(version)},
                                         {"missing", Json::array({names.begin(), names.end()})}}));
    }
    for (const auto& [needed, entity, instances] : result.uses) {
      if (needed > limit) {
        text += fmt::format("{} ({}) is of CC {}, beyond CC {}\n", entity,
                            counted(instances, "instance"), needed, limit);
        exceeding.push_back(
            Json::object({{"entity", entity}, {"class", needed}, {"instances", instances}}));
      }
    }
    const bool conforms = incomplete.empty() && exceeding.empty();
    if (json_) {
      console.print_line(Json::object({{"conforms", conforms},
                                       {"class", result.needed_class},
                                       {"incomplete", Json::array(incomplete)},
                                       {"exceeding", Json::array(exceeding)}})
                             .text());
    } else {
      const std::uint64_t versions = model.count("document_version");
      console.print_line(fmt::format(
          "{}Mandatory metadata are complete in {} of {}. The data needs CC {}.", text,
          versions - incomplete.size(), counted(versions, "version"), result.needed_class));
    }
    return conforms ? Exit::done : Exit::wrong_input;
  }

  std::string limit_ = "3";
  bool json_ = false;
};

const Registration<DocumentsCheckCommand> documents_check_command(
    {.name = "documents check",
     .summary = "Check the mandatory metadata, and find the conformance class",
     .example = "expressdb documents check archive.xdb --class 2"});

} // namespace
} // namespace expressdb::cli
