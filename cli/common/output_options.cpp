#include "cli/common/output_options.hpp"

#include <algorithm>

namespace expressdb::cli {
namespace {

/// In the order of `FileFormat`.
const std::vector<std::string> format_names = {"part21", "xml", "part28", "ifcxml4", "iso29481-2"};

} // namespace

void OutputOptions::declare(Arguments& arguments, bool is_xml_only) {
  arguments.choice("--format", format,
                   {format_names.begin() + (is_xml_only ? 1 : 0), format_names.end()},
                   is_xml_only ? "The form of the documents; by default that of a .xml file"
                               : "In place of the one the extension stands for");
  arguments.optional("--config", configuration, "The published configuration file of ifcXML 4");
  arguments.optional("--namespace", target_namespace, "In place of the usual XML namespace");
}

SaveOptions OutputOptions::save_options(Diagnostics& warnings) const {
  SaveOptions options{{}, configuration, target_namespace, &warnings};
  if (const auto named = std::ranges::find(format_names, format); named != format_names.end()) {
    options.format = static_cast<FileFormat>(named - format_names.begin());
  }
  return options;
}

void OutputOptions::write(Model model, const std::string& path, Console& console) const {
  Diagnostics warnings;
  SaveOptions options = save_options(warnings);
  options.progress = console.progress("Writing");
  save(model, path, options);
  console.clear_progress();
  console.report(warnings);
}

} // namespace expressdb::cli
