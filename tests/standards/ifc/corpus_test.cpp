#include "tests/standards/ifc/cottage.hpp"

#include <expressdb/runtime/validation.hpp>

namespace expressdb::test {

BOOST_AUTO_TEST_SUITE(corpus_test)

BOOST_AUTO_TEST_CASE(sets_a_property_of_one_element_in_real_files) {
  for (const auto& [file, schema] : {std::pair("duplex.ifc", "IFC2X3_TC1.exp"),
                                     std::pair("AC20-FZK-Haus.ifc", "IFC4_ADD2_TC1.exp")}) {
    Transaction transaction = Database::temporary().write();
    const MutableModel model =
        part21::read(transaction, "m", corpus_path("corpus/part21/ifc/web-ifc") / file,
                     express::compile_file(corpus_path("corpus/schemas") / schema));
    const ifc::Project project(model);
    const auto marked = [&] {
      std::size_t count = 0;
      for (const Instance object : model.all("IfcObjectDefinition")) {
        for (const ifc::PropertySet& set : project.property_sets(object)) {
          count += std::ranges::count_if(set.properties, [](const ifc::Property& property) {
            return property.value.view().untyped() == Value("marked").view();
          });
        }
      }
      return count;
    };
    const std::size_t findings = validate(model).findings.size();
    std::size_t changes = 0;
    const Extent<MutableInstance> elements = model.all("IfcElement");
    for (std::size_t at = 0; at < elements.size(); at += 3) {
      for (const ifc::PropertySet& set : project.property_sets(elements[at])) {
        const auto label =
            std::ranges::find(set.properties, "IfcLabel", &ifc::Property::value_type);
        if (label != set.properties.end()) {
          project.set_property(elements[at], set.name, label->name, "marked");
          ++changes;
        }
      }
      project.set_property(elements[at], "Site", "State", "marked");
      ++changes;
    }
    BOOST_TEST(changes > 50U);
    BOOST_TEST(marked() == changes);
    BOOST_TEST(validate(model).findings.size() == findings);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
