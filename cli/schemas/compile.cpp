#include "cli/common/command.hpp"
#include "cli/common/schema_argument.hpp"

#include <expressdb/compiler/cpp.hpp>

namespace expressdb::cli {
namespace {

class CompileCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    schema_.declare(arguments);
    arguments.required("-o,--output", folder_, "The folder for the header and the source file");
    arguments.optional("--namespace", namespace_,
                       "The C++ namespace (default: the schema's name in lower case)");
  }

  Exit run(Console& console) override {
    const compiler::CppFiles files = compiler::generate_cpp(*schema_.load(console), namespace_);
    compiler::write_cpp(files, folder_);
    for (const char* extension : {".hpp", ".cpp"}) {
      console.print_line((std::filesystem::path(folder_) / (files.stem + extension)).string());
    }
    return Exit::done;
  }

private:
  SchemaArgument schema_;
  std::string folder_;
  std::string namespace_;
};

const Registration<CompileCommand> compile_registration({
    .name = "compile",
    .summary = "Writes the C++ classes of a schema",
    .example = "expressdb compile IFC4.exp -o generated --namespace ifc4",
});

} // namespace
} // namespace expressdb::cli
