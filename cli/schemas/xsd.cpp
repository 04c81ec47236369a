#include "cli/common/output_options.hpp"
#include "cli/common/schema_argument.hpp"
#include "exchange/recognition.hpp"

namespace expressdb::cli {
namespace {

class XsdCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    schema_.declare(arguments);
    arguments.required("-o,--output", output_, "The .xsd file");
    xml_.declare(arguments, true);
  }

  Exit run(Console& console) override {
    Diagnostics warnings;
    const SchemaPtr schema = schema_.load(console);
    part28::write_xml_schema(*schema, output_, xml_options(xml_.save_options(warnings)));
    console.report(warnings);
    return Exit::done;
  }

private:
  SchemaArgument schema_;
  std::string output_;
  OutputOptions xml_;
};

const Registration<XsdCommand>
    xsd_command({.name = "xsd",
                 .summary = "Writes the XML Schema of a schema's documents",
                 .example = "expressdb xsd iec82045 -o iec82045.xsd"});

} // namespace
} // namespace expressdb::cli
