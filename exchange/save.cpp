#include "core/io/output.hpp"
#include "core/text/text.hpp"
#include "exchange/recognition.hpp"

#include <expressdb/iec82045/exchange.hpp>
#include <expressdb/iso29481_3/idm.hpp>
#include <expressdb/part21/part21.hpp>

namespace expressdb {
namespace {

template <class Target>
void save_as(FileFormat format, Model model, Target& target, const SaveOptions& options) {
  const auto write_text = [&](const std::string& text) {
    const std::unique_ptr<Output> output = open_output(target);
    output->write(text);
    output->commit();
  };
  if (format == FileFormat::part21) {
    if (!options.configuration.empty() || !options.target_namespace.empty()) {
      throw UsageError("usage", "a configuration and a namespace are for XML; name the file .xml "
                                "or .ifcxml, or choose a format");
    }
    part21::write(model, target, {options.diagnostics, options.progress});
  } else if (format == FileFormat::idmxml) {
    write_text(idm::to_text(model, {.diagnostics = options.diagnostics}));
  } else if (format == FileFormat::iec82045_2) {
    write_text(documents::to_xml(model, {.diagnostics = options.diagnostics}));
  } else {
    part28::write(model, target, xml_options(options));
  }
}

} // namespace

FileFormat format_for(const std::filesystem::path& path) {
  const std::string extension = to_lower(unpacked_name(path).extension().string());
  const bool is_xml =
      extension == ".xml" || extension == ".stpx" || extension == ".ifcxml" || extension == ".p28";
  return is_xml ? FileFormat::xml : FileFormat::part21;
}

part28::WriteOptions xml_options(const SaveOptions& options) {
  part28::WriteOptions xml{.configuration = options.configuration,
                           .target_namespace = options.target_namespace,
                           .diagnostics = options.diagnostics,
                           .progress = options.progress};
  if (options.format == FileFormat::part28) {
    xml.binding = part28::Binding::edition2;
  } else if (options.format == FileFormat::ifcxml4) {
    xml.binding = part28::Binding::ifcxml4;
  } else if (options.format == FileFormat::iso29481_2) {
    xml.binding = part28::Binding::iso29481_2;
  }
  return xml;
}

void save(Model model, const std::filesystem::path& path, const SaveOptions& options) {
  save_as(options.format.value_or(format_for(path)), model, path, options);
}

void save(Model model, std::ostream& stream, const SaveOptions& options) {
  save_as(options.format.value_or(FileFormat::part21), model, stream, options);
}

} // namespace expressdb
