#include "cli/common/formats.hpp"
#include "cli/common/schema_argument.hpp"

namespace expressdb::cli {
namespace {

class XsdCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    schema_.declare(arguments);
    arguments.required("-o,--output", output_, "The .xsd file");
    arguments.choice("--format", format_, XmlOptions::formats(),
                     "The form of the documents; by default that of a .xml file");
    xml_.declare(arguments);
  }

  Exit run(Console& console) override {
    Diagnostics warnings;
    const SchemaPtr schema = schema_.load(console);
    part28::write_xml_schema(*schema, output_, xml_.write_options(format_, warnings));
    console.report(warnings);
    return Exit::done;
  }

private:
  SchemaArgument schema_;
  std::string output_;
  std::string format_;
  XmlOptions xml_;
};

const Registration<XsdCommand>
    xsd_command({.name = "xsd",
                 .summary = "Writes the XML Schema of a schema's documents",
                 .example = "expressdb xsd iec82045 -o iec82045.xsd"});

} // namespace
} // namespace expressdb::cli
