#include "tests/support/support.hpp"

#include <expressdb/expressdb.hpp>

namespace expressdb::test {
namespace {

SchemaPtr published(const std::string& path) {
  static std::map<std::string, SchemaPtr> schemas;
  SchemaPtr& schema = schemas[path];
  return schema = schema ? schema : express::compile_file(corpus_path("corpus/" + path));
}

struct CadFile {
  explicit CadFile(const std::string& path, const std::string& schema = "schemas/AP214e3.exp")
      : model(part21::read(transaction, "model", corpus_path("corpus/" + path),
                           {.schema = published(schema)})) {}

  Transaction transaction = Database::temporary().write();
  MutableModel model;
};

/// The findings that count under `practice` after a change, each with what it is known as.
std::string findings_after(const std::string& file,
                           const std::function<void(MutableModel)>& plant) {
  const CadFile cad("part21/step/" + file);
  plant(cad.model);
  std::string findings;
  for (const Finding& finding : review(cad.model, file, {.practice = true}).report.findings) {
    findings += finding.rule + " " + finding.known_as + "\n";
  }
  return findings;
}

MutableInstance first_of(MutableModel model, std::string_view entity) {
  return *model.all(entity).begin();
}

void drop_first(MutableInstance instance, std::string_view attribute) {
  std::vector<Value> rest;
  for (const Instance each : instance.follow_all(attribute)) {
    rest.emplace_back(each);
  }
  rest.erase(rest.begin());
  instance.set(attribute, Value::list(rest));
}

} // namespace

BOOST_AUTO_TEST_SUITE(practice_corpus_test)

BOOST_AUTO_TEST_CASE(practice_lets_sound_files_pass) {
  std::size_t strictly = 0;
  std::size_t in_practice = 0;
  for (const auto& row : read_manifest(corpus_path("corpus/MANIFEST.tsv"))) {
    if (row.at("kind") != "p21-step") {
      continue;
    }
    BOOST_TEST_INFO_SCOPE(row.at("path"));
    const CadFile cad(row.at("path"), row.at("schema"));
    const Review marked = review(cad.model, "", {.validation = {.limit_per_rule = 1}});
    const bool passes =
        review(cad.model, "", {.validation = {.limit_per_rule = 1}, .practice = true}).valid();
    BOOST_TEST(passes == (marked.valid() || !marked.report.findings.front().practice.empty()));
    strictly += marked.valid() ? 1 : 0;
    in_practice += passes ? 1 : 0;
  }
  BOOST_TEST(strictly == 4U);
  BOOST_TEST(in_practice == 25U);
}

BOOST_AUTO_TEST_CASE(planted_faults_are_still_found) {
  using Plant = std::function<void(MutableModel)>;
  const std::string assembly = "caxif/as1-oc-214.stp";
  BOOST_TEST(findings_after(assembly, [](MutableModel) {}) == "");
  for (const auto& [expected, plant] : std::vector<std::pair<const char*, Plant>>{
           {"direction.wr1 in part 'as1'",
            [](MutableModel model) {
              model.at(13).set("direction_ratios", Value::list({0.0, 0.0, 0.0}));
            }},
           {"axis2_placement_3d.wr4",
            [](MutableModel model) { model.at(11).set("ref_direction", model.at(13)); }},
           {"compatible_dimension.wr1",
            [](MutableModel model) { model.at(12).set("coordinates", Value::list({0.0, 0.0})); }},
           {"b_spline_curve_with_knots.wr1",
            [](MutableModel model) { model.at(194).set("degree", 4); }},
           {"edge_loop.wr1 in part 'nut'",
            [](MutableModel model) { drop_first(model.at(67), "edge_list"); }},
           {"representation_item.wr1",
            [](MutableModel model) { drop_first(model.at(64), "cfs_faces"); }},
           {"product_definition_usage.wr1",
            [](MutableModel model) {
              const MutableInstance use = first_of(model, "next_assembly_usage_occurrence");
              use.set("related_product_definition", use.get("relating_product_definition"));
            }},
           {"representation_relationship_with_transformation.wr1",
            [](MutableModel model) { model.at(748).set("rep_1", model.at(44)); }}}) {
    BOOST_TEST(contains(findings_after(assembly, plant), expected));
  }
}

BOOST_AUTO_TEST_CASE(a_density_hides_no_wrong_unit) {
  const std::string findings = findings_after("misc/conical-surface.step", [](MutableModel model) {
    first_of(model, "uncertainty_measure_with_unit")
        .set("unit_component", first_of(model, "plane_angle_unit"));
  });
  BOOST_TEST(findings.find("measure_with_unit.wr1") == findings.rfind("measure_with_unit.wr1"));
  BOOST_TEST(contains(findings, "measure_with_unit.wr1"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
