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

namespace {

Model read_model(Transaction& transaction, const ManifestRow& row) {
  static std::map<std::string, SchemaPtr> schemas;
  SchemaPtr& schema = schemas[row.at("schema")];
  if (!schema) {
    schema = express::compile_file(corpus_path("corpus/" + row.at("schema")));
  }
  return part21::read(transaction, "model", corpus_path("corpus/" + row.at("path")),
                      {.schema = schema, .recover = true});
}

/// As written, `compatible_dimension` walks from every point once for every context, which takes
/// hours where each curve on a surface has a context of its own.
std::vector<FindingKind> kinds_within_reach(Model model) {
  constexpr std::uint64_t most_walks = 500'000;
  if (model.schema()->find_entity("geometric_representation_context") == no_id ||
      model.schema()->find_entity("cartesian_point") == no_id ||
      model.count("cartesian_point") * model.count("geometric_representation_context") <=
          most_walks) {
    return {};
  }
  return {FindingKind::structure, FindingKind::inverse, FindingKind::unique, FindingKind::where};
}

} // namespace

ValidationReport report_on(const ManifestRow& row, const ValidationOptions& options) {
  Transaction transaction = Database::temporary().write();
  return validate(read_model(transaction, row), options);
}

std::size_t compare_with_plain_evaluation(std::uintmax_t above, std::uintmax_t up_to) {
  std::size_t count = 0;
  for (const ManifestRow& row :
       rows_of_kind({"p21-ifc", "p21-ifczip", "p21-step", "part28-twin-p21", "rules-where",
                     "rules-structure", "rules-stepcode"})) {
    const std::uintmax_t size = std::filesystem::file_size(corpus_path("corpus/" + row.at("path")));
    if (size > above && size <= up_to) {
      BOOST_TEST_INFO_SCOPE(row.at("path"));
      Transaction transaction = Database::temporary().write();
      const Model model = read_model(transaction, row);
      const std::vector<FindingKind> kinds = kinds_within_reach(model);
      BOOST_TEST_MESSAGE(row.at("path") << (kinds.empty() ? "" : ", without global rules"));
      BOOST_TEST(verdicts_of(validate(model, {.kinds = kinds})) ==
                 verdicts_of(validate(
                     model, {.kinds = kinds, .step_budget = UINT64_MAX, .optimise = false})));
      ++count;
    }
  }
  return count;
}

} // namespace expressdb::test
