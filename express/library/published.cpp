#include "express/library/published.hpp"

#include "express/library/standards.hpp"

#include <fmt/core.h>

#include <array>

namespace expressdb::express {
namespace {

/// A repository on GitHub.
struct Publisher {
  std::string_view repository;
  std::string_view commit;
  std::string_view licence;
};

constexpr Publisher stepcode{"stepcode/stepcode", "c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab",
                             "BSD-3-Clause"};
constexpr Publisher ruststep{"ricosjp/ruststep", "6b582293dc70dc97bd95397d0ed7ad8e646dce94",
                             "ISO EXPRESS schema, distributable without restrictions"};
constexpr Publisher step_swift{"tsun7170/STEPswiftcode", "7af9bf3f911cc6cc88f5aa995ecaa7b635e53af1",
                               "ISO EXPRESS schema, in a repository under MIT"};
constexpr Publisher rdf_tests{"I-Sokolov/RDFSmokeTests", "6137c9a5431b05237dfd3f9381df743f1c9f6534",
                              "ISO EXPRESS schema, in a repository that states no licence"};
constexpr Publisher building_smart{"buildingSMART/IFC4.3.x-development",
                                   "ef03d8195ecc311b346d0e31691db3c2318d59c8", "CC-BY-ND-4.0"};
constexpr Publisher xbim{"xBimTeam/XbimEssentials", "e3c877712aeff39813219b9dd13383c266d07055",
                         "CC-BY-ND-4.0"};
constexpr Publisher visi{"nl-digigo/visi", "b2e8b01368be1ea72d9913520ad1c78c6d6b7c95", "CC-BY-4.0"};

struct Publication {
  std::string_view name;
  std::string_view alias;
  const Publisher* publisher;
  std::string_view path;
  std::uint64_t size;
  std::string_view sha256;
};

constexpr auto publications = std::to_array<Publication>({
    {"AP203", "", &stepcode, "data/ap203/ap203.exp", 208521,
     "020b4d25dbd0b6ee7d15099b978e3448f6699a72cb862d381e416e32187562f1"},
    {"AP203e2", "", &stepcode, "data/ap203e2/ap203e2_mim_lf.exp", 665100,
     "c68dd02200e2f4213e311553a4f6295effd168209de1fdc4e8003ce4c9ddd088"},
    {"AP209e2", "AP209", &stepcode, "data/ap209/ap209_N8334_mim_lf.exp", 1982390,
     "ce339ec544dc7b2afe2a5c761a3c853476fe4e0684138a5ec956fa2594cbc33b"},
    {"AP210e3", "AP210", &stepcode, "data/ap210e3/ap210e3_n8232_mim_lf.exp", 1923564,
     "f82de432fae719b1d183ed09a5daca467565b3b32b48445a3c339bc0f6a15040"},
    {"AP214e3", "AP214", &stepcode, "data/ap214e3/AP214E3_2010.exp", 860508,
     "71ab140fe7f774321beee6a31e6fee2afc3973fd60350ae2018c74c211fb4295"},
    {"AP238", "", &stepcode, "data/ap238/ap238-aim-long.exp", 616136,
     "1a2c3884135c098102e9b19d81b39c90403d9973f2513800be6db6a0d1afa600"},
    {"AP239_MIM", "AP239", &ruststep,
     "schemas/modules/10303-0439-mim_lf-ap239_product_life_cycle_support.exp", 265275,
     "94b36053eaa7bfdf9881eeb399d53ba075e0a2380211a2c84e409f1b7cfeee8d"},
    {"AP242e1", "", &step_swift, "schema/ap242/ap242_is_mim_lf_v1.36.exp", 1762651,
     "fd1ecaf343763d2e1b347c95675f8e9ce408ecd2aea0a4034f8bd92bbbd42898"},
    {"AP242e2", "", &step_swift, "schema/ap242/ap242ed2_mim_lf_v1.101.exp", 2293992,
     "31b2d69027a939c8b6b7731adcf3893ac0fc95f5256047060e9e783e9c64492e"},
    {"AP242e3", "AP242", &rdf_tests, "TestData/schemas/ap242ed3_mim_lf_v1.152.exp", 2392527,
     "4b43af3041efa5532f33b0d0d99cac48a162c63b25405e1200576294efcf044f"},
    {"IFC2X3_TC1", "IFC2X3", &building_smart, "reference_schemas/IFC2X3_TC1.exp", 266648,
     "e18a1b2c3e29f5256904c83378ccad0850f52287a8d0122d149aba4a417fe5e5"},
    {"IFC4X1", "", &building_smart, "reference_schemas/IFC4x1.exp", 379875,
     "0d3471e3e2fdc083321e9ffbee281ea58f48040eab1b7007bf32a5f41891c5dd"},
    {"IFC4X2", "", &building_smart, "reference_schemas/IFC4x2.exp", 386392,
     "d04c43f3daf94312115e5cb816066969de0ace801446aa9c28260fc0bb490e33"},
    {"IFC4X3_ADD2", "IFC4X3", &xbim, "Schemas/IFC4X3_ADD2.exp", 403825,
     "f67c8762b13a099c28082061e6f16b9ef1284ceec34069792afc702725675860"},
    {"IFC4X3_RC2", "", &building_smart, "reference_schemas/IFC4x3_RC2.exp", 403153,
     "d7af65a855f5239e4b1dc58dcd60fe241223777838e3876f84a934d72af77d69"},
    {"IFC4_ADD2_TC1", "IFC4", &building_smart, "reference_schemas/IFC4_ADD2_TC1.exp", 372374,
     "a2704ba20a1b3d0b7d9b61d6fd37d0baa3b4996ba3e90d968a1d2ca2819d1046"},
    {"PDM", "", &stepcode, "data/pdm/pdm_schema_12.exp", 88981,
     "c7c64e933d7e754110c533cb7572d30f1bd1e852357f84412eeb0ca913aa5423"},
    {"VISI1.2_2", "VISI1.2", &visi, "VISI%201.2/Definition/_2.exp", 7722,
     "7a34d2b25e24a1f50a4474fb5d20b358b2c31d1c7f2e81310132205c91853c5c"},
    {"VISI1.2_5", "VISI1.2", &visi, "VISI%201.2/Definition/_5.exp", 3250,
     "0183631ea7643ed9e7563729ba50da79760a90a0f023261c00d2df514448336e"},
    {"VISI1.3_2", "VISI1.3", &visi, "VISI%201.3/Definition/_2.exp", 8193,
     "da56434c606b1a53835e853084b70d5621e23a811adcb548617de959b8caa3ab"},
    {"VISI1.3_5", "VISI1.3", &visi, "VISI%201.3/Definition/_5.exp", 3716,
     "ebf9200882a332a562e332e3512445f372a98cc71c903cbc066dc77c33fb31dc"},
    {"VISI1.4_2", "VISI1.4", &visi, "VISI%201.4/Definition/_2.exp", 8324,
     "d26f3056c1c1d8cac437f86fe498b2ecbcea6526559c8152f05bac15b3cfb782"},
    {"VISI1.4_5", "VISI1.4", &visi, "VISI%201.4/Definition/_5.exp", 3537,
     "b356d6c213a3b6c6fd26fdf5e01780624e65d4fd464f25a409d00b8c8bcdad9d"},
    {"VISI1.6_2", "VISI1.6", &visi, "VISI%201.6/Definition/_2.exp", 8653,
     "75ec59eff848784903714849ae7166a40f002ace1982c3ac824d145635d3987e"},
    {"VISI1.6_5", "VISI1.6", &visi, "VISI%201.6/Definition/_5.exp", 3785,
     "15d2162f9b8c950c60406ba2b76bbf99adfd475ea3ea46faf7d1852378b2dc4f"},
    {"VISI1.7_2", "VISI1.7", &visi, "VISI%201.7/Definition/_2.exp", 7268,
     "96af30fd4ec59acbe13d1d14b74d18e9fd7aff3c74006b8f3d2813f32c7f3721"},
    {"VISI1.7_5", "VISI1.7", &visi, "VISI%201.7/Definition/_5.exp", 3295,
     "5b4007ba7e4de4258c57548385f8c84d6fd59a03c34515fd84a7e6f66ffe82e1"},
});

template <class Predicate>
std::vector<PublishedSchema> published_where(const Predicate& holds) {
  std::vector<PublishedSchema> found;
  for (const Publication& each : publications) {
    if (holds(each)) {
      found.push_back({std::string(each.name), std::string(each.alias),
                       fmt::format("https://raw.githubusercontent.com/{}/{}/{}",
                                   each.publisher->repository, each.publisher->commit, each.path),
                       each.size, std::string(each.sha256), std::string(each.publisher->licence)});
    }
  }
  return found;
}

} // namespace

std::vector<PublishedSchema> published_schemas() {
  return published_where([](const Publication&) { return true; });
}

std::vector<PublishedSchema> published_as(std::string_view name) {
  const std::string wanted = squeezed_name(name);
  return published_where([&](const Publication& each) {
    return squeezed_name(each.name) == wanted ||
           (!wanted.empty() && squeezed_name(each.alias) == wanted);
  });
}

std::vector<PublishedSchema> published_schemas(std::string_view name) {
  if (std::vector<PublishedSchema> named = published_as(name); !named.empty()) {
    return named;
  }
  const std::string standard = standard_of(name);
  // All versions of VISI name their schemas alike, and a framework chooses by its namespace.
  if (standard == "VISI" || standard.starts_with("VISIXML")) {
    return published_where([](const Publication& each) { return each.publisher == &visi; });
  }
  const bool is_second_edition =
      standard == "AP203" && !squeezed_name(name).starts_with("CONFIGCONTROLDESIGN");
  return published_as(is_second_edition ? "AP203e2" : standard);
}

std::vector<PublishedSchema> published_for(const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (std::vector<PublishedSchema> found = published_schemas(name); !found.empty()) {
      return found;
    }
  }
  return {};
}

std::string fetch_command(const std::vector<PublishedSchema>& schemas) {
  const PublishedSchema& first = schemas.front();
  const bool has_alias = !first.alias.empty() && published_as(first.alias).size() == schemas.size();
  return "expressdb schema fetch " + (has_alias             ? first.alias
                                      : schemas.size() == 1 ? first.name
                                                            : "VISI");
}

} // namespace expressdb::express
