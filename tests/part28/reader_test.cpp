#include "tests/part28/fixture.hpp"

#include <expressdb/express/library.hpp>

#include <fmt/core.h>

using namespace expressdb;
using namespace expressdb::test;

BOOST_FIXTURE_TEST_SUITE(reader_test, XmlFixture)

BOOST_AUTO_TEST_CASE(numbers_other_ids_after_the_highest) {
  const Model model = from_edition2(R"(
    <Rack id="shelf"><Tools><Tool ref="late" s:nil="true"/><tool><NAME>inline</NAME></tool>
      <Saw href="#i9" s:nil="1"/></Tools></Rack>
    <Saw id="i9"><Teeth> +3 </Teeth><Name><![CDATA[<a>]]> b</Name><Size s:nil="true"/></Saw>
    <Gauge id="late"><Name/></Gauge>)");
  BOOST_TEST(listing(model) == "#9=SAW('<a> b',$,3);\n#10=RACK((#12,#11,#9));\n"
                               "#11=TOOL('inline',$);\n#12=GAUGE('',*);\n");
  BOOST_TEST(model.at(12).text_id() == "late");
  BOOST_TEST(model.at(9).record().line == 5U);
  BOOST_TEST(said() == "");
}

BOOST_AUTO_TEST_CASE(reads_other_spellings_of_values) {
  BOOST_TEST(listing(from_edition2(R"(
    <Scalars id="i1"><Count>.5e1</Count><Flag>1</Flag><Known>0</Known>
      <Bits extraBits="4">a0</Bits><Coat> Matt </Coat></Scalars>
    <Choice id="i2"><Values><Label p:pos="1">b</Label><Label-wrapper p:pos="0">a</Label-wrapper>
      </Values><Best><Anything><Gap>2</Gap></Anything></Best></Choice>
    <Grid id="i3"><Loops p:arraySize="2 1"><p:long-wrapper>1</p:long-wrapper>
      <p:integer-wrapper>2</p:integer-wrapper></Loops>
      <Pegs><Label pos="3">c</Label></Pegs></Grid>)")) ==
             "#1=SCALARS(5.,.T.,.F.,\"0A\",.MATT.);\n#2=CHOICE((LABEL('a'),LABEL('b')),GAP(2.));\n"
             "#3=GRID($,$,((1),(2)),($,$,LABEL('c'),$));\n");
  BOOST_TEST(said() == "");
}

BOOST_AUTO_TEST_CASE(takes_a_decimal_comma_only_where_it_has_one_meaning) {
  BOOST_TEST(listing(from_ifcxml("<Tool Size='0,245'/><Tool Size='-12,5'/><Tool Size='1,234'/>")) ==
             "#1=TOOL($,0.245);\n#2=TOOL($,-12.5);\n#3=TOOL($,'1,234');\n");
  BOOST_TEST(contains(said(), "'0,245' in Size is read as a number with a decimal comma"));
}

BOOST_AUTO_TEST_CASE(a_nested_inverse_implies_the_forward_reference) {
  BOOST_TEST(listing(from_ifcxml(R"(
    <Rack id="i1"/>
    <Tool id="i2" Name="a"><Loans Days="3"/>
      <Racks><Rack ref="i1" s:nil="true"/><Rack id="i4"><Tools><Tool ref="i2"/></Tools></Rack></Racks>
    </Tool>
    <Loan id="i5"><Lent s:type="Saw" Name="b" Teeth="1"><Racks><Rack href="i1"/></Racks></Lent></Loan>
    <Grid id="i6" Points="1 2 3 4"/>)")) == "#1=RACK((#2,#8));\n#2=TOOL('a',$);\n#4=RACK((#2));\n"
                                            "#5=LOAN(#8,$);\n#6=GRID(((1.,2.),(3.,4.)),$,$,$);\n"
                                            "#7=LOAN(#2,3);\n#8=SAW('b',$,1);\n");
  BOOST_TEST(said() == "");
}

BOOST_AUTO_TEST_CASE(a_single_tag_may_show_its_instance_by_a_child) {
  BOOST_TEST(
      listing(from_ifcxml(R"(<Loan id="i1"><Lent><Name>a</Name></Lent></Loan>
    <Rack id="i2"><Tools s:type="Tool" Name="b"/><Tools s:type="Tool" Name="c"/></Rack>)")) ==
      "#1=LOAN(#3,$);\n#2=RACK((#4,#5));\n#3=TOOL('a',$);\n#4=TOOL('b',$);\n#5=TOOL('c',$);\n");
}

BOOST_AUTO_TEST_CASE(reports_all_it_cannot_map_with_the_line) {
  const Model model = from_edition2(R"(<Tool id="i1" Colour="red"><Nmae>a</Nmae></Tool>
    <Anvil id="i2"><Name>b</Name></Anvil>
    <Saw id="i3"><Name>c</Name><Name>d</Name><Teeth>many</Teeth><Size>NaN</Size>stray</Saw>
    <Loan id="i4"><Lent><Tool ref="nowhere"><Name>e</Name></Tool><Tool ref="i1"/></Lent></Loan>
    <Grid id="i5" Points="1 2 3"/>)");
  for (const char* part :
       {"in.xml:2: warning: Colour is left out", "in.xml:2: warning: <Nmae> is left out",
        "in.xml:3: warning: the content of <Anvil>", "in.xml:4: warning: a second Saw.Name",
        "in.xml:4: warning: 'many' in Teeth is no value",
        "in.xml:4: warning: 'NaN' in Size is no finite", "in.xml:4: warning: the text 'stray'",
        "in.xml:5: warning: no element has the id 'nowhere'",
        "in.xml:5: warning: <Name> is left out", "in.xml:5: warning: <Tool> is left out",
        "in.xml:6: warning: neither pos nor arraySize"}) {
    BOOST_TEST(contains(said(), part));
  }
  BOOST_TEST(model.size() == 5U);
  BOOST_TEST(to_string(model.at(3).record()) == "#3=SAW('c',1.#QNAN,'many');");
}

BOOST_AUTO_TEST_CASE(a_refused_document_leaves_no_model) {
  const auto code_of = [&](const std::string& document, bool strict = false) {
    return error_of([&] {
             part28::read(transaction, "m", Input::from_text(document),
                          {.schema = workshop_schema(), .strict = strict});
           })
        .code();
  };
  BOOST_TEST(code_of("<uos><Tool id='a'/><Tool id='a'/></uos>") == "duplicate-id");
  BOOST_TEST(code_of("<uos><Tool id='i1'/><Tool id='i1'/></uos>") == "duplicate-id");
  BOOST_TEST(code_of("<uos><Tool id='i1'/><Tool id='i2'><Na") == "xml-syntax");
  BOOST_TEST(code_of("<uos><Tool><Nmae/></Tool></uos>", true) == "syntax-unmapped");
  BOOST_TEST(code_of("<html><body/></html>") == "xml-schema");
  BOOST_TEST(code_of("<iso_10303_28 representation_category='LB'/>") == "xml-edition");
  BOOST_TEST(code_of("<iso_10303_28><express_data/></iso_10303_28>") == "xml-edition");
  BOOST_TEST(code_of("<iso_10303_28 version='2.0'/>") == "xml-binding");
  BOOST_TEST(code_of("<uos><Tool id='i9223372036854775807'/><Tool/></uos>") == "xml-limit");
  BOOST_TEST(code_of("<uos><Tool><u:value xmlns:u='urn:expressdb:untyped' attribute='Name' "
                     "kind='verbatim'>1);#2=A(</u:value></Tool></uos>") == "xml-value");
  BOOST_TEST(transaction.model_names().empty());
}

BOOST_AUTO_TEST_CASE(recovery_keeps_the_sound_instances) {
  const auto recovered = [&](const std::string& content) {
    warnings = {};
    const std::string document = "<x:uos xmlns:x='urn:x'>\n<Tool id='i1' Name='a'/>\n" + content;
    ReadOptions options{.schema = workshop_schema()};
    options.replace = options.recover = true;
    options.diagnostics = &warnings;
    std::string names;
    for (const Instance tool :
         part28::read(transaction, "m", Input::from_text(document), options).all()) {
      names += tool.get("Name").as_string();
    }
    return names;
  };
  const std::string rest = "\n<x:Tool id='i3'><Name>c&amp;</Name></x:Tool>\n</x:uos>";
  for (const char* broken :
       {"<Tool id='i2'><Name>b</Nmae></Tool>", "<Tool id='i2'><Name>b</Tool>",
        "<Tool id='i2'><Name>b < c</Name></Tool>", "<Tool id='i2'><Name>&nbsp;</Name></Tool>",
        "<Tool id='i2'><y:Name/></Tool>"}) {
    BOOST_TEST(recovered(broken + rest) == "ac&");
    BOOST_TEST(contains(said(), "the instance on line 3 is left out; reading goes on at line 4"));
  }
  for (const char* broken :
       {"<Tool id='i2' Name='b/>", "<Tool id=i2/>", "<Tool id='i2'", "</Tool>"}) {
    BOOST_TEST(recovered(broken + rest) == "ac&");
    BOOST_TEST(warnings.all().size() == 1U);
  }
  BOOST_TEST(recovered("<Tool id='i2'><Name>b&#x1F;</Name></Tool>" + rest) == "ab�c&");
  BOOST_TEST(recovered("<Tool id='t' Name='b'/><Tool id='t' Name='x'/>" + rest) == "ac&b");
  BOOST_TEST(recovered("<Tool id='i2'><Name>cut sho") == "a");
  BOOST_TEST(contains(said(), "the instance on line 3 is left out; reading ends here"));
  BOOST_TEST(recovered(rest + "junk") == "ac&");

  std::string many;
  for (int id = 10; id < 10010; id += 2) {
    many += fmt::format("<Tool id='i{}'><Name></Tool>\n<Tool id='i{}' Name='n'/>\n", id, id + 1);
  }
  BOOST_TEST(recovered(many + "</x:uos>") == 'a' + std::string(5000, 'n'));
  BOOST_TEST(transaction.model("m").at(10009).record().line == 10002U);
}

BOOST_AUTO_TEST_CASE(names_ap242_xml_as_what_it_is) {
  for (const std::string model :
       {"-3001/-ed-2/tech/xml-schema/bo_model", "-4442/-ed-3/tech/xml-schema/domain_model"}) {
    const std::string document =
        "<m:Uos xmlns:m='http://standards.iso.org/iso/ts/10303/" + model + "'/>";
    const Error error = error_of(
        [&] { part28::read(transaction, "m", Input::from_text(document), ReadOptions{}); });
    BOOST_TEST(contains(error.what(), "this is AP242 XML of the Business Object Model"));
  }
}

BOOST_AUTO_TEST_CASE(finds_the_schema_by_what_the_document_says) {
  const auto asked_for = [&](const std::string& document) {
    std::string name;
    const SchemaResolver resolver = [&](const SchemaRequest& request, Diagnostics&) {
      name = request.names.at(0);
      return SchemaPtr();
    };
    BOOST_TEST(error_of([&] {
                 part28::read(transaction, "m", Input::from_text(document), {.resolver = resolver});
               }).code() == "schema-needed");
    return name;
  };
  BOOST_TEST(asked_for("<uos xmlns='http://www.iai-tech.org/ifcXML/IFC2x3/FINAL'/>") == "IFC2X3");
  BOOST_TEST(asked_for("<ifcXML xmlns='http://www.buildingsmart-tech.org/ifcXML/IFC4/Add2'/>") ==
             "IFC4");
  BOOST_TEST(asked_for("<ifcXML xmlns='urn:example/IFC4_3/ADD2'/>") == "IFC4X3_ADD2");
  BOOST_TEST(asked_for("<iso_10303_28><express schema_name='pdm'/><uos/></iso_10303_28>") == "pdm");
  BOOST_TEST(asked_for(part28::to_text(from_part21(""))) == "Workshop");
}

BOOST_AUTO_TEST_CASE(chooses_the_edition_that_has_the_attributes) {
  write("old.exp", "SCHEMA forms; ENTITY row; kept : STRING; END_ENTITY; END_SCHEMA;");
  write("new.exp", "SCHEMA forms; ENTITY row; added : STRING; END_ENTITY; "
                   "ENTITY cell; END_ENTITY; END_SCHEMA;");
  const express::SchemaLibrary library(express::LibraryFolders{.search_path = {path("")}});
  for (const std::string name : {"kept", "added"}) {
    const Model model = part28::read(
        transaction, name,
        Input::from_text("<forms><row id='a'><" + name + ">x</" + name + "></row></forms>"),
        {.resolver = library.resolver()});
    BOOST_TEST(model.at(1).get(name).as_string() == "x");
  }
}

BOOST_AUTO_TEST_CASE(waiting_instances_pass_through_a_file) {
  constexpr std::size_t count = 30'000;
  std::string content;
  for (std::size_t index = 0; index < count; ++index) {
    content += "<Tool Name='" + std::string(60, 'x') + "'><Racks><Rack ref='all'/></Racks></Tool>";
  }
  const Model model = from_ifcxml(content + "<Rack id='all'/>");
  const Value tools = model.find_by_text_id("all")->get("Tools");
  BOOST_TEST(model.size() == count + 1);
  BOOST_TEST(tools.as_list().size() == count);
  BOOST_TEST(tools.as_list()[count - 1].as_reference() == count);
}

BOOST_AUTO_TEST_SUITE_END()
