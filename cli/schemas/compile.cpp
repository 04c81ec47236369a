#include "cli/common/command.hpp"
#include "cli/common/schema_argument.hpp"

#include <expressdb/compiler/cpp.hpp>
#include <expressdb/compiler/python.hpp>

namespace expressdb::cli {
namespace {

class CompileCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    schema_.declare(arguments);
    arguments.required("-o,--output", folder_, "The folder for the two files");
    arguments.optional(
        "--namespace", namespace_,
        "The C++ namespace or Python module (default: the schema's name in lower case)");
    arguments.flag("--python", is_python_,
                   "Writes a Python module with type stubs, in place of C++");
  }

  Exit run(Console& console) override {
    const SchemaPtr schema = schema_.load(console);
    if (is_python_) {
      const compiler::PythonFiles files = compiler::generate_python(*schema, namespace_);
      compiler::write_python(files, folder_);
      print_paths(console, files.stem, {".py", ".pyi"});
    } else {
      const compiler::CppFiles files = compiler::generate_cpp(*schema, namespace_);
      compiler::write_cpp(files, folder_);
      print_paths(console, files.stem, {".hpp", ".cpp"});
    }
    return Exit::done;
  }

private:
  void print_paths(Console& console, const std::string& stem,
                   std::initializer_list<const char*> extensions) const {
    for (const char* extension : extensions) {
      console.print_line((std::filesystem::path(folder_) / (stem + extension)).string());
    }
  }

  SchemaArgument schema_;
  std::string folder_;
  std::string namespace_;
  bool is_python_ = false;
};

const Registration<CompileCommand> compile_registration({
    .name = "compile",
    .summary = "Writes the C++ classes or the Python stubs of a schema",
    .example = "expressdb compile IFC4.exp -o generated --namespace ifc4",
});

} // namespace
} // namespace expressdb::cli
