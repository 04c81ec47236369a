#include "cli/common/formats.hpp"

#include "core/io/mishap.hpp"
#include "core/io/output.hpp"
#include "core/text/text.hpp"

#include <expressdb/iso29481_3/idm.hpp>
#include <expressdb/part21/part21.hpp>

namespace expressdb::cli {
namespace {

bool is_named_as_xml(const std::string& path) {
  const std::string extension = to_lower(unpacked_name(path).extension().string());
  return extension == ".xml" || extension == ".stpx" || extension == ".ifcxml" ||
         extension == ".p28";
}

} // namespace

MutableModel read_data_file(Transaction& transaction, const std::string& model_name, Input input,
                            const ReadOptions& options) {
  refuse_mishap(input);
  if (idm::recognises(input)) {
    return idm::read(transaction, model_name, std::move(input), options);
  }
  if (part28::recognises(input)) {
    return part28::read(transaction, model_name, std::move(input), options);
  }
  return part21::read(transaction, model_name, std::move(input), options);
}

std::vector<std::string> XmlOptions::formats() {
  return {"xml", "part28", "ifcxml4", "iso29481-2"};
}

void XmlOptions::declare(Arguments& arguments) {
  arguments.optional("--config", configuration, "The published configuration file of ifcXML 4");
  arguments.optional("--namespace", target_namespace, "In place of the usual XML namespace");
}

part28::WriteOptions XmlOptions::write_options(const std::string& format,
                                               Diagnostics& warnings) const {
  part28::WriteOptions options{.configuration = configuration,
                               .target_namespace = target_namespace,
                               .diagnostics = &warnings};
  if (format == "part28") {
    options.binding = part28::Binding::edition2;
  } else if (format == "ifcxml4") {
    options.binding = part28::Binding::ifcxml4;
  } else if (format == "iso29481-2") {
    options.binding = part28::Binding::iso29481_2;
  }
  return options;
}

void OutputOptions::declare(Arguments& arguments) {
  std::vector<std::string> formats = XmlOptions::formats();
  formats.insert(formats.begin(), "part21");
  arguments.choice("--format", format, formats, "In place of the one the extension stands for");
  xml.declare(arguments);
}

void OutputOptions::write(Model model, const std::string& path, Console& console) const {
  Diagnostics warnings;
  const bool has_xml_options = !xml.configuration.empty() || !xml.target_namespace.empty();
  if (format.empty() ? is_named_as_xml(path) : format != "part21") {
    part28::WriteOptions options = xml.write_options(format, warnings);
    options.progress = console.progress("Writing");
    part28::write(model, path, options);
  } else if (has_xml_options) {
    throw UsageError("usage", "--config and --namespace are for XML; name the file .xml or "
                              ".ifcxml, or choose a --format");
  } else {
    part21::write(model, path, {&warnings, console.progress("Writing")});
  }
  console.clear_progress();
  console.report(warnings);
}

} // namespace expressdb::cli
