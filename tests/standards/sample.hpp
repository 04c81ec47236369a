#pragma once

#include "core/system/files.hpp"
#include "tests/support/support.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/part21/part21.hpp>
#include <expressdb/runtime/query.hpp>

namespace expressdb::test {

/// A file of samples/data with more instances, under one of the manual's small schemas.
struct Sample : Scratch {
  Sample(const std::string& name, const std::string& schema_name, const std::string& more)
      : schema(source_path("tests/manual/schemas/" + schema_name)), file(extended(name, more)),
        model(part21::read(transaction, "m", file, express::compile_file(schema))) {}

  [[nodiscard]] Outcome command(const std::string& group, const std::string& name,
                                std::vector<std::string> options) const {
    options.insert(options.begin(), {group, name, file, "--schema", schema});
    return run_expressdb(options);
  }

  /// The answer in Part 21 notation.
  [[nodiscard]] std::string ask(const std::vector<QueryFunction>& functions,
                                const std::string& name, InstanceId id,
                                const std::vector<Value>& arguments = {}) const {
    const auto function = std::ranges::find(functions, name, &QueryFunction::name);
    BOOST_REQUIRE(function != functions.end() && function->parameters.size() == arguments.size());
    return to_string(function->call(Instance(model.link(), id), arguments));
  }

  std::string schema;
  std::string file;
  Transaction transaction = Database::temporary().write();
  MutableModel model;

private:
  [[nodiscard]] std::string extended(const std::string& name, const std::string& more) const {
    std::string text = read_file(source_path("samples/data/" + name));
    return write(name, text.insert(text.rfind("ENDSEC"), more));
  }
};

} // namespace expressdb::test
