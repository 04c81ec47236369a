#include "part28/binding/lexical.hpp"
#include "tests/part28/fixture.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/express/library.hpp>

#include <random>

using namespace expressdb;
using namespace expressdb::test;
using part28::Binding;

BOOST_FIXTURE_TEST_SUITE(round_trip_test, XmlFixture)

constexpr const char* every_kind = R"(
#1=TOOL(' <a> & "b" \X\09\X\0D\X\0A\X\01_x0001_\X2\00FC\X0\',-0.);
#2=SAW('',1.E-07,-9223372036854775808);
#3=GAUGE('   ',*);
#4=GAUGE('worn',2.);
#40=RACK((#2,#1,#2));
#41=RACK((#3));
#50=LOAN(#2,$);
#60=NOTE('x',('two words','','_x_'));
#70=SCALARS(3,.T.,.U.,"17F",.HIGH_GLOSS.);
#71=SCALARS(3.,.F.,.F.,"0",.T.);
#80=CHOICE((DISTANCE(1.5),GAP(2.),INDEXES((1,2)),LABEL(' '),FINISH(.MATT.),KIT((#1,#2)),#3),#1);
#81=CHOICE((),KIT((#3)));
#90=GRID(((0.1,2.),(3.,0.30000000000000004)),((#1),(#2,#3)),((1,2),(),(3)),($,#1,LABEL('x'),$));
)";

BOOST_AUTO_TEST_CASE(every_kind_of_value_comes_back_in_every_binding) {
  const Model model = from_part21(every_kind);
  for (const Binding binding : {Binding::edition2, Binding::ifcxml4, Binding::iso29481_2}) {
    BOOST_TEST_CONTEXT("binding " << static_cast<int>(binding)) {
      BOOST_TEST(listing(round_trip(model, {.binding = binding})) == listing(model));
      BOOST_TEST(said() == "");
      BOOST_TEST(!contains(read_file(path("out.xml")), "untyped"));
    }
  }
}

BOOST_AUTO_TEST_CASE(edition2_has_the_form_of_the_standard) {
  const Model model = from_part21("#5=SAW('a',$,7);#6=(HEIRLOOM(1900)SAW(3)TOOL('b',2.));"
                                  "#7=RACK((#5,#6));#8=(SAW(3)TOOL('b',$));");
  const std::string text = part28::to_text(model);
  BOOST_TEST(contains(text, "<Saw id=\"i5\">\n      <Name>a</Name>\n      <Teeth>7</Teeth>"));
  BOOST_TEST(contains(text, R"(<ex:complexEntity id="i6" entities="Heirloom Saw">)"));
  BOOST_TEST(contains(text, R"(<Saw ref="i5" xsi:nil="true"/>)"));
  const Model back = round_trip(model);
  BOOST_TEST(listing(back) == listing(model));
  BOOST_TEST((back.header().find("FILE_NAME")->values == model.header().find("FILE_NAME")->values));
}

BOOST_AUTO_TEST_CASE(what_does_not_fit_the_schema_is_kept) {
  const Model model = from_part21(R"(
#1=TOOL(5,-1.#IND);#2=SAW('short');#3=ANVIL(#1,(LABEL('x'),"23"),*);#4=GAUGE('g',$);
#5=RACK((#1,$,#99));#6=LOAN(#5,1.5);#7=CHOICE((2.5),$);#8=SCALARS($,.U.,$,$,.SATIN.);
#9=(HEIRLOOM(1)SAW(2));#10=LOAN(#99,$);#11=LOAN(#3,$);#12=LOAN($,$);)");
  for (const Binding binding : {Binding::edition2, Binding::ifcxml4}) {
    Diagnostics written;
    BOOST_TEST(listing(round_trip(model, {.binding = binding, .diagnostics = &written})) ==
               listing(model));
    BOOST_TEST(written.all().at(0).code == "xml-untyped");
  }
}

BOOST_AUTO_TEST_CASE(what_only_a_part_21_header_holds_is_left_out_with_a_warning) {
  const MutableModel model = transaction.model(from_part21("#1=TOOL('a',1.);").name());
  FileHeader header = model.header();
  header.set({.name = "SECTION_LANGUAGE", .values = {"de"}});
  header.anchors.push_back({.name = "tool", .value = Value::reference(1)});
  model.set_header(header);
  Diagnostics written;
  BOOST_TEST(listing(round_trip(model, {.diagnostics = &written})) == listing(model));
  BOOST_TEST(contains(written.all().at(0).message, "no place for the anchors"));
  BOOST_TEST(written.all().at(1).message ==
             "XML has no place for the header entity SECTION_LANGUAGE");
}

BOOST_AUTO_TEST_CASE(inherited_attributes_of_one_name_stay_apart) {
  const SchemaPtr schema = express::compile_text(R"(SCHEMA twins;
    ENTITY a; name : STRING; END_ENTITY; ENTITY b; name : STRING; type_ : INTEGER; END_ENTITY;
    ENTITY c SUBTYPE OF (a, b); END_ENTITY; ENTITY d SUBTYPE OF (a); END_ENTITY; END_SCHEMA;)");
  const Model model = from_part21("#1=C('x','y',1);#2=(A('x')B('y',2)C()D());", schema);
  BOOST_TEST(listing(round_trip(model)) == listing(model));
  BOOST_TEST(contains(part28::to_text(model), "<B.name>y</B.name>\n      <Type>1</Type>"));
  BOOST_TEST(error_of([&] { round_trip(model, {.binding = Binding::ifcxml4}); }).code() ==
             "xml-binding");
}

BOOST_AUTO_TEST_CASE(a_configuration_moves_references_to_their_inverses) {
  const std::string configuration = write("config.xml", R"(<configuration>
    <schema targetNamespace="urn:example:workshop"/>
    <entity select="Tool"><inverse select="Racks" exp-attribute="double-tag"/>
                          <inverse select="Loans" exp-attribute="attribute-tag"/></entity>
    <entity select="Rack"><attribute select="Tools" keep="false"/></entity>
    <entity select="Loan"><attribute select="Lent" keep="false"/></entity>
    <entity select="Note"><attribute select="Tags" tagless="true"/></entity></configuration>)");
  const Model model = from_part21("#1=TOOL('a',$);#2=TOOL('b',$);#3=RACK((#2,#1));#4=LOAN(#1,1);"
                                  "#5=LOAN(#1,2);#6=NOTE('x',('two words','','_x_'));");
  BOOST_TEST(listing(round_trip(model, {.configuration = configuration})) == listing(model));
  const std::string text = read_file(path("out.xml"));
  BOOST_TEST(contains(text, R"(<Rack id="i3"/>)"));
  BOOST_TEST(contains(text, R"(<Loan id="i5" Days="2"/>)"));
  BOOST_TEST(contains(text, R"(Tags="two_x0020_words _x_ _x005F_x_")"));
  BOOST_TEST(contains(text, R"(xmlns="urn:example:workshop")"));
}

BOOST_AUTO_TEST_CASE(the_xml_schema_refuses_what_is_wrong) {
  for (const Binding binding : {Binding::edition2, Binding::ifcxml4, Binding::iso29481_2}) {
    round_trip(from_part21("#1=SAW('a',$,77);#2=SCALARS(1,.T.,.T.,\"0\",.MATT.);#3=RACK((#1));"),
               {.binding = binding});
    const std::string valid = read_file(path("out.xml"));
    for (const auto& [right, wrong] :
         {std::pair{"77", "many"}, {"matt", "satin"}, {"  <Saw", "  <Note"}}) {
      std::string text = valid;
      text.replace(text.rfind(right), std::string_view(right).size(), wrong);
      BOOST_TEST(contains(objections(path("out.xsd"), write("wrong.xml", text)), "validity error"));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_framework_keeps_its_ids_root_and_namespace) {
  const SchemaPtr schema =
      express::SchemaLibrary(express::LibraryFolders{}).load("ISO_29481_Part_2A");
  const Model sample = from_file(source_path("samples/data/framework.stp"), schema);
  BOOST_TEST(listing(round_trip(sample)) == listing(sample));
  BOOST_TEST(contains(read_file(path("out.xml")), "<ISO29481_Part_2A xmlns="));

  const Model model = from_xml(R"(<visiXML_VISI_Systematics xmlns="urn:example:a%20b">
    <MessageType id="Offer"><complexElements><ComplexElementTypeRef idref="Ce-2"/>
      <ComplexElementType id="Ce.1"><description>inline</description></ComplexElementType>
    </complexElements></MessageType><ComplexElementType id="Ce-2"/></visiXML_VISI_Systematics>)",
                               schema);
  BOOST_TEST(said() == "");
  BOOST_TEST(to_string(model.find_by_text_id("Offer")->get("complexElements")) == "(#3,#2)");
  const std::string text = part28::to_text(model);
  BOOST_TEST(contains(text, R"(<visiXML_VISI_Systematics xmlns="urn:example:a%20b">)"));
  BOOST_TEST(contains(text, R"(<ComplexElementTypeRef idref="Ce.1"/>)"));
  BOOST_TEST(listing(from_xml(text, schema)) == listing(model));
}

BOOST_AUTO_TEST_CASE(remarks_give_names_and_facets) {
  Schema hinted = *express::compile_text(R"(SCHEMA form; TYPE code = STRING; END_TYPE;
    ENTITY row; first : code; second : code; END_ENTITY; END_SCHEMA;)");
  hinted.remark = "xml:name=Forms xml:namespace=urn:example:forms";
  hinted.entities.at(0).remark = "A row. xml:name=Row-1";
  hinted.attributes.at(0).remark = hinted.attributes.at(1).remark = "xml:name=cell";
  hinted.defined_types.at(0).remark = "xml:facet=pattern=[a-z]%20[a-z]";
  const Model model = from_part21("#1=ROW('a b','c d');", std::make_shared<Schema>(hinted));
  BOOST_TEST(listing(round_trip(model)) == listing(model));
  BOOST_TEST(contains(read_file(path("out.xml")), "<Row-1 id=\"i1\">\n    <cell>a b</cell>"));
  const std::string wrong = write("wrong.xml", R"(<Forms xmlns="urn:example:forms">
    <Row-1 id="a"><cell>a b</cell><cell>cd</cell></Row-1></Forms>)");
  BOOST_TEST(contains(objections(path("out.xsd"), wrong), "facet 'pattern'"));
}

BOOST_AUTO_TEST_CASE(a_text_id_does_not_collide_with_a_number) {
  const std::string name = from_part21("#1=TOOL('a',$);#2=TOOL('b',$);#3=RACK((#1,#2));").name();
  transaction.model(name).at(1).set_text_id("i2");
  const Model back = round_trip(transaction.model(name));
  std::string names;
  for (const Instance tool : back.at(3).follow_all("Tools")) {
    names += tool.get("Name").as_string();
  }
  BOOST_TEST(names == "ab");
}

BOOST_AUTO_TEST_CASE(any_text_survives_its_escapes) {
  const std::array<std::string, 12> pieces = {"_",    "x", "_x",     "0001", "005F", "0020",
                                              "\x01", " ", "\uFFFE", "\n",   "é",    "_x_"};
  std::mt19937 random(28);
  for (int round = 0; round < 20'000; ++round) {
    std::string text;
    for (auto count = random() % 7; count > 0; --count) {
      text += pieces.at(random() % pieces.size());
    }
    for (const auto spelling : {part28::Spelling::whole, part28::Spelling::word}) {
      ByteBuffer spelt;
      part28::append_escaped(spelt, text, spelling);
      BOOST_TEST_REQUIRE(part28::unescaped(spelt.view(), spelling) == text);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
