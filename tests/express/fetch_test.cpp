#include "tests/express/server.hpp"
#include "tests/support/support.hpp"

#include <expressdb/express/library.hpp>

#include <fmt/core.h>

namespace expressdb::test {
namespace {

constexpr std::string_view shop_text = "SCHEMA shop;\nEND_SCHEMA;\n";

express::PublishedSchema published_shop() {
  return {.name = "shop_2",
          .url = "unused://publisher/shop.exp",
          .size = shop_text.size(),
          .sha256 = "25432577fb5c55ace8cb4adc8ccdfa6c4408444ad772a2d03845ecc2907280b9"};
}

std::string response(std::string_view body, std::size_t announced) {
  return fmt::format("HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{}", announced, body);
}

std::string names_published_as(std::string_view name) {
  std::string names;
  for (const express::PublishedSchema& schema : express::published_schemas(name)) {
    names += (names.empty() ? "" : " ") + schema.name;
  }
  return names;
}

struct FetchFixture : Scratch {
  [[nodiscard]] express::SchemaLibrary library(const std::string& mirror) const {
    return express::SchemaLibrary({.added = path("added"), .mirror = mirror});
  }
  /// The message, once it is checked that nothing was left.
  [[nodiscard]] std::string refusal(const std::string& mirror) const {
    const Error error = error_of([&] { library(mirror).fetch(published_shop()); });
    BOOST_TEST(!std::filesystem::exists(path("added")));
    return error.what();
  }
  /// With a terminal for all three streams, on which the user types `answer`.
  [[nodiscard]] Outcome on_terminal(const Server& mirror, const std::string& arguments,
                                    const std::string& answer) const {
    return run({"env", "SHELL=/bin/sh", "EXPRESSDB_SCHEMA_MIRROR=" + mirror.url(),
                "program=" + build_path("expressdb").string(), "file=" + house, "script", "-qec",
                "\"$program\" " + arguments, "/dev/null"},
               answer);
  }

  std::string house = source_path("samples/data/house.ifc");
};

std::string not_found(const std::string& /*request*/) {
  return "HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n";
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(fetch_test, FetchFixture)

BOOST_AUTO_TEST_CASE(a_name_of_a_user_or_of_a_header_leads_to_the_final_edition) {
  for (const auto& [name, published] : std::map<std::string, std::string>{
           {"ifc4", "IFC4_ADD2_TC1"},
           {"IFC2X4_RC4", "IFC4_ADD2_TC1"},
           {"IFC2X3_FINAL", "IFC2X3_TC1"},
           {"IFC4X3RC1", "IFC4X3_ADD2"},
           {"IFC4x3_RC2", "IFC4X3_RC2"},
           {"AP203", "AP203"},
           {"CONFIG_CONTROL_DESIGN", "AP203"},
           {"AP203_CONFIGURATION_CONTROLLED_3D_DESIGN_MIM_LF", "AP203e2"},
           {"AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }", "AP214e3"},
           {"AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF", "AP242e3"},
           {"ap242e1", "AP242e1"},
           {"VISI1.6", "VISI1.6_2 VISI1.6_5"},
           {"IFC2X2_FINAL", ""},
           {"", ""}}) {
    BOOST_TEST(names_published_as(name) == published);
  }
}

BOOST_AUTO_TEST_CASE(a_schema_comes_from_a_folder_and_is_then_at_hand) {
  write("a mirror/shop_2.exp", shop_text);
  const std::filesystem::path file = library(path("a mirror")).fetch(published_shop());
  BOOST_TEST(library("").load("shop")->name == "shop");
  BOOST_TEST(library(path("gone")).fetch(published_shop()) == file);

  write_file(file, "SCHEMA ship;\nEND_SCHEMA;\n");
  BOOST_TEST(read_file(library(path("a mirror")).fetch(published_shop())) == shop_text);
}

BOOST_AUTO_TEST_CASE(a_schema_comes_from_a_server_that_may_redirect) {
  Server server([](const std::string& request) {
    return request.starts_with("GET /moved ")
               ? response(shop_text, shop_text.size())
               : "HTTP/1.1 302 Found\r\nLocation: /moved\r\nConnection: close\r\n\r\n";
  });
  BOOST_TEST(read_file(library(server.url() + "/all").fetch(published_shop())) == shop_text);
  BOOST_TEST(server.requests().at(0) == "GET /all/shop_2.exp HTTP/1.1");
}

BOOST_AUTO_TEST_CASE(a_changed_cut_or_oversized_download_is_refused_and_leaves_nothing) {
  const std::string changed = "SCHEMA ship;\nEND_SCHEMA;\n";
  const std::string huge(std::size_t{32} << 20, ' ');
  for (const auto& [bytes, said] : std::map<std::string, std::string>{
           {changed, "its SHA-256 is"}, {changed.substr(1), "fewer"}, {huge, "more"}}) {
    write("mirror/shop_2.exp", bytes);
    BOOST_TEST(contains(refusal(path("mirror")), said));
    for (const std::string& answer :
         {response(bytes, bytes.size()), "HTTP/1.0 200 OK\r\n\r\n" + bytes}) {
      const Server server([&](const std::string&) { return answer; });
      BOOST_TEST(contains(refusal(server.url()), said));
    }
  }
  const Server broken([](const std::string&) { return response("SCHEMA", shop_text.size()); });
  BOOST_TEST(contains(refusal(broken.url()), "[fetch-failed]"));
}

BOOST_AUTO_TEST_CASE(a_failure_says_where_the_file_is_and_how_to_add_it) {
  const Server server(not_found);
  const std::string said = refusal("http://me:secret@" + server.url().substr(7));
  BOOST_TEST(contains(said, "cannot fetch " + server.url() + "/shop_2.exp"));
  BOOST_TEST(contains(said, "404"));
  BOOST_TEST(contains(said, published_shop().url));
  BOOST_TEST(contains(said, "expressdb schema add shop_2.exp"));
}

BOOST_AUTO_TEST_CASE(the_publisher_is_asked_through_the_proxy) {
  Server proxy(not_found);
  const Outcome outcome = run(
      {"env", "EXPRESSDB_SCHEMA_MIRROR=", "no_proxy=", "NO_PROXY=", "https_proxy=" + proxy.url(),
       build_path("expressdb"), "schema", "fetch", "--for", house});
  BOOST_TEST(outcome.status == 2);
  BOOST_TEST(proxy.requests().at(0) == "CONNECT raw.githubusercontent.com:443 HTTP/1.1");
  BOOST_TEST(contains(outcome.err, "/reference_schemas/IFC4_ADD2_TC1.exp"));
}

BOOST_AUTO_TEST_CASE(a_missing_schema_gives_the_command_and_nothing_is_fetched_unasked) {
  Server mirror(not_found);
  const std::string xml =
      write("a.ifcxml", "<ifcXML xmlns='http://www.buildingsmart-tech.org/ifcXML/IFC4/final'/>");
  for (const auto& [command, source] :
       {std::pair("info", house), std::pair("validate", house), std::pair("info", xml),
        std::pair("check", std::string("IFC4"))}) {
    const Outcome outcome = run({"env", "EXPRESSDB_SCHEMA_MIRROR=" + mirror.url(),
                                 build_path("expressdb"), command, source},
                                "y\n");
    BOOST_TEST(contains(outcome.err, "`expressdb schema fetch IFC4`"));
  }
  BOOST_TEST(mirror.requests().empty());
  BOOST_TEST(contains(run_expressdb({"schema", "fetch", "--for", xml}).err, "IFC4_ADD2_TC1.exp"));
  BOOST_TEST(contains(run_expressdb({"schema", "fetch", "IFC9"}).err, "IFC4X3, "));
  BOOST_TEST(
      run_expressdb({"schema", "fetch", "--for", source_path("samples/data/archive.stp")}).status ==
      0);
}

BOOST_AUTO_TEST_CASE(a_terminal_user_is_asked_once) {
  Server mirror(not_found);
  const Outcome declined = on_terminal(mirror, R"(diff "$file" "$file")", "\ny\n");
  BOOST_TEST(declined.status == 0);
  BOOST_TEST(contains(declined.out, "[y/N]"));
  BOOST_TEST(declined.out.find("[y/N]") == declined.out.rfind("[y/N]"));
  BOOST_TEST(mirror.requests().empty());

  BOOST_TEST(contains(on_terminal(mirror, R"(info "$file")", "y\n").out, "[fetch-failed]"));
  BOOST_TEST(mirror.requests().at(0) == "GET /IFC4_ADD2_TC1.exp HTTP/1.1");
}

BOOST_AUTO_TEST_CASE(the_name_of_a_standard_stands_for_its_edition_at_hand) {
  write("added/a/rc.exp", "SCHEMA IFC4X3_RC2; END_SCHEMA;");
  write("added/b/final.exp", "SCHEMA IFC4X3_ADD2; END_SCHEMA;");
  write("added/car.exp", "SCHEMA automotive_design; END_SCHEMA;");
  write("added/published/VISI1.6_2.exp", "SCHEMA visi; END_SCHEMA;");
  BOOST_TEST(library("").load("IFC4X3")->name == "IFC4X3_ADD2");
  BOOST_TEST(library("").load("ap214")->name == "automotive_design");
  BOOST_TEST(library("").load("VISI1.6")->name == "visi");
  BOOST_TEST(error_of([&] { static_cast<void>(library("").load("IFC4X3_RC1")); }).code() ==
             "unknown-schema");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
