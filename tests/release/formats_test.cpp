#include "harness.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/part21/part21.hpp>
#include <expressdb/part28/part28.hpp>
#include <expressdb/runtime/diff.hpp>
#include <expressdb/runtime/read_options.hpp>

namespace release {
BOOST_FIXTURE_TEST_SUITE(formats_test, Writing)

using namespace expressdb;

Input books_with(std::string_view from, std::string_view to) {
  return Input::from_text(replaced(text_of("books.stp"), from, to));
}

BOOST_AUTO_TEST_CASE(part21_comes_back) {
  const MutableModel model = load("depot.stp", "depot.exp");
  HAS_TYPE(part21::read(transaction, "", ""), MutableModel);
  BOOST_CHECK_EQUAL(part21::to_text(model), text_of("depot.stp"));
  part21::write(model, "out.stp");
  CHECK(text_of("out.stp") == text_of("depot.stp"));
  for (const auto& [name, magic] : {std::pair{"out.stp.gz", "\x1f\x8b"}, {"out.ifczip", "PK"}}) {
    part21::write(model, name);
    CHECK(text_of(name).starts_with(magic) &&
          diff(model, part21::read(transaction, name, name, model.schema())).empty());
  }

  Diagnostics warnings;
  double done = -1;
  const Model with_signature = load("sections.stp", "books.exp");
  part21::write(with_signature, "out.stp", {&warnings, [&](double fraction) { done = fraction; }});
  CHECK(has_code(warnings.all(), "signature-dropped") && done >= 0 && done <= 1);
  CHECK(part21::to_text(with_signature, {.diagnostics = &warnings}) == text_of("out.stp"));
}

BOOST_AUTO_TEST_CASE(part21_needs_no_schema) {
  const Model model = part21::read(transaction, "unknown", "unknown.stp");
  CHECK(model.schema() == nullptr && model.schema_name() == "ELSEWHERE" &&
        model.count("THING") == 2);
  const ValueView token = model.at(1).record().values[1];
  CHECK(token.kind() == ValueKind::verbatim && token.as_verbatim() == "@12");
  CHECK(!model.at(1).shape().fits && part21::to_text(model) == text_of("unknown.stp"));
}

BOOST_AUTO_TEST_CASE(reading_follows_its_options) {
  const SchemaPtr schema = express::compile_file("books.exp");
  const auto resolver = [&](const SchemaRequest& request, Diagnostics&) {
    CHECK(request.names == Texts{"BOOKS"} && request.place.file == "books.stp");
    const std::vector<EntityUse> uses = request.sample();
    const auto book = std::ranges::find(uses, "BOOK", &EntityUse::name);
    CHECK(book != uses.end() && book->attribute_count == 3);
    return SchemaPtr(schema);
  };
  double done = -1;
  CHECK(part21::read(transaction, "m", "books.stp",
                     {.resolver = resolver, .progress = [&](double fraction) { done = fraction; }})
            .schema_name() == "books");
  CHECK(done >= 0 && done <= 1);
  CHECK_THROWS(UsageError, "model-exists", part21::read(transaction, "m", "later.stp", schema));
  CHECK(part21::read(transaction, "m", "later.stp", {.schema = schema, .replace = true})
            .find(15)
            .has_value());

  Diagnostics warnings;
  CHECK(part21::read(transaction, "lax", books_with("SHELF", "shelf"),
                     {.schema = schema, .diagnostics = &warnings})
            .size() == 5);
  CHECK(has_code(warnings.all(), "syntax-case"));
  CHECK_THROWS(InputError, "syntax-case",
               part21::read(transaction, "strict", books_with("SHELF", "shelf"),
                            {.schema = schema, .strict = true}));
  CHECK_THROWS(InputError, "syntax-error",
               part21::read(transaction, "broken", books_with("96", "= ="), schema));
  CHECK(part21::read(transaction, "broken", books_with("96", "= ="),
                     {.schema = schema, .recover = true})
            .size() == 4);
  CHECK(part21::read(transaction, "encoded", books_with("Top", "\xC4\xE0"),
                     {.schema = schema, .encoding = "CP1251"})
            .at(1)
            .get("name") == "Да");
}

BOOST_AUTO_TEST_CASE(part28_has_three_bindings) {
  const Model model = load("books.stp", "books.exp");
  for (const auto& [binding, element] :
       {std::pair{part28::Binding::edition2, "<Title>Bridges</Title>"},
        {part28::Binding::ifcxml4, "title=\"Bridges\""},
        {part28::Binding::iso29481_2, "<title>Bridges</title>"}}) {
    const std::string text = part28::to_text(model, {binding});
    CHECK(contains(text, element));
    Input input = Input::from_text(text);
    CHECK(part28::recognises(input));
    const Model again = part28::read(transaction, "again", std::move(input),
                                     {.schema = model.schema(), .replace = true});
    CHECK(diff(model, again).empty());
  }
  Input other("books.stp");
  CHECK(!part28::recognises(other));
}

BOOST_AUTO_TEST_CASE(part28_comes_back) {
  const Model model = load("depot.stp", "depot.exp");
  part28::write(model, "out.xml");
  CHECK(text_of("out.xml") == part28::to_text(model));
  const MutableModel again = part28::read(transaction, "again", "out.xml", model.schema());
  CHECK(diff(model, again).empty() && numbers(again.all()) == numbers(model.all()));
  CHECK_THROWS(InputError, "schema-needed", part28::read(transaction, "bare", "out.xml"));
}

BOOST_AUTO_TEST_CASE(part28_follows_its_options) {
  const Model model = load("sections.stp", "books.exp");
  CHECK(contains(part28::to_text(model, {.binding = part28::Binding::ifcxml4,
                                         .configuration = "books_config.xml"}),
                 "<library xmlns=\"urn:example:configured\""));
  Diagnostics warnings;
  double done = -1;
  part28::write(model, "out.xml",
                {.binding = part28::Binding::iso29481_2,
                 .target_namespace = "urn:example:own",
                 .root = "stock",
                 .diagnostics = &warnings,
                 .progress = [&](double fraction) { done = fraction; }});
  CHECK(contains(text_of("out.xml"), "<stock xmlns=\"urn:example:own\""));
  CHECK(has_code(warnings.all(), "xml-left-out") && done >= 0 && done <= 1);
}

BOOST_AUTO_TEST_CASE(xml_schemas_are_written) {
  const SchemaPtr schema = express::compile_file("books.exp");
  const part28::XmlSchema both = part28::xml_schema(*schema);
  CHECK(contains(both.text, "name=\"Book\"") && contains(both.import_text, ":schema"));
  CHECK(both.import_name.ends_with(".xsd") && contains(both.text, both.import_name));
  part28::write_xml_schema(*schema, "out.xsd");
  CHECK(text_of("out-common.xsd") == both.import_text);

  const part28::WriteOptions options{.binding = part28::Binding::iso29481_2};
  part28::write_xml_schema(*schema, "one.xsd", options);
  CHECK(text_of("one.xsd") == part28::xml_schema(*schema, options).text);
  CHECK(part28::xml_schema(*schema, options).import_name.empty());
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
