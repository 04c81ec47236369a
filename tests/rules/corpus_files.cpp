#include "tests/rules/corpus_files.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/part21/part21.hpp>

namespace expressdb::test {

std::vector<ManifestRow> rows_of_kind(const std::set<std::string>& kinds) {
  std::vector<ManifestRow> rows = read_manifest(corpus_path("corpus/MANIFEST.tsv"));
  std::erase_if(rows, [&](const ManifestRow& row) { return !kinds.contains(row.at("kind")); });
  BOOST_REQUIRE(!rows.empty());
  return rows;
}

ValidationReport report_on(const ManifestRow& row, const ValidationOptions& options) {
  static std::map<std::string, SchemaPtr> schemas;
  SchemaPtr& schema = schemas[row.at("schema")];
  if (!schema) {
    schema = express::compile_file(corpus_path("corpus/" + row.at("schema")));
  }
  Transaction transaction = Database::temporary().write();
  return validate(part21::read(transaction, "model", corpus_path("corpus/" + row.at("path")),
                               {.schema = schema, .recover = true}),
                  options);
}

std::size_t compare_with_plain_evaluation(std::uintmax_t above, std::uintmax_t up_to) {
  std::size_t count = 0;
  for (const ManifestRow& row :
       rows_of_kind({"p21-ifc", "p21-ifczip", "p21-step", "part28-twin-p21", "rules-where",
                     "rules-structure", "rules-stepcode"})) {
    const std::uintmax_t size = std::filesystem::file_size(corpus_path("corpus/" + row.at("path")));
    if (size > above && size <= up_to) {
      BOOST_TEST_INFO_SCOPE(row.at("path"));
      BOOST_TEST(verdicts_of(report_on(row, {})) ==
                 verdicts_of(report_on(row, {.step_budget = UINT64_MAX, .optimise = false})));
      ++count;
    }
  }
  return count;
}

} // namespace expressdb::test
