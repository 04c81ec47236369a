#include "part28/binding/published_names.hpp"

#include "core/text/text.hpp"
#include "part28/binding/remark_settings.hpp"

#include <algorithm>
#include <array>

namespace expressdb::part28 {
namespace {

bool source_mentions(const Schema& schema, std::string_view words) {
  constexpr std::size_t heading_size = 4096;
  return std::ranges::any_of(schema.sources, [&](const SourceFile& source) {
    return std::string_view(source.text).substr(0, heading_size).find(words) !=
           std::string_view::npos;
  });
}

std::string without_underscores(std::string_view name) {
  std::string plain = to_upper(name);
  std::erase(plain, '_');
  return plain;
}

/// All versions of VISI have one schema name; only the heading of the file tells them apart.
std::string visi_namespace(const Schema& schema) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 9> dates = {
      {{"version 1.1a", "20070406"},
       {"version 1.1", "20060807"},
       {"version 1.2", "20071218"},
       {"version 1.3", "20110819"},
       {"version 1.4", "20140331"},
       {"version 1.5", "20150331"},
       {"version 1.6", "20160331"},
       {"version 1.7", "20220930"},
       {"version 1.8", "20250101"}}};
  const auto* found = std::ranges::find_if(
      dates, [&](const auto& entry) { return source_mentions(schema, entry.first); });
  return "http://www.visi.nl/schemas/" +
         std::string(found != dates.end() ? found->second : "20021106");
}

} // namespace

int ifc_generation(const Schema& schema) {
  const std::string name = to_upper(schema.name);
  return name.size() > 3 && name.starts_with("IFC") && is_digit(name[3]) ? name[3] - '0' : 0;
}

bool is_interaction_name(std::string_view name) {
  const std::string plain = without_underscores(name);
  return plain.starts_with("ISO29481PART2") || plain.starts_with("VISIXML");
}

bool is_interaction_schema(const Schema& schema) {
  return is_interaction_name(schema.name) || !xml_hints(schema.remark, "namespace").empty();
}

std::string interaction_root(const Schema& schema) {
  const std::string plain = without_underscores(schema.name);
  const bool is_standard = plain == "ISO29481PART2A" || plain == "ISO29481PART2B";
  return plain_xml_name(
      is_standard ? "ISO29481_Part_" + plain.substr(plain.size() - 2) : schema.name, schema.remark);
}

bool is_business_object_namespace(std::string_view uri) {
  return uri.ends_with("/bo_model") || uri.ends_with("/domain_model");
}

std::string usual_namespace(const Schema& schema, std::string_view configured) {
  const std::string name = without_underscores(schema.name);
  // This release has the schema name and the configuration of Addendum 2, but its own namespace.
  if (name == "IFC4" && source_mentions(schema, "October 29, 2017")) {
    return "http://www.buildingsmart-tech.org/ifc/IFC4/Add2TC1";
  }
  if (std::string named = xml_hint(schema.remark, "namespace", configured); !named.empty()) {
    return named;
  }
  if (name == "IFC4") {
    return schema.find_entity("IfcPolygonalFaceSet") != no_id
               ? "http://www.buildingsmart-tech.org/ifcXML/IFC4/Add2"
               : "http://www.buildingsmart-tech.org/ifcXML/IFC4/final";
  }
  if (name == "IFC2X3") {
    return "http://www.iai-tech.org/ifcXML/IFC2x3/FINAL";
  }
  if (name.starts_with("VISIXML")) {
    return visi_namespace(schema);
  }
  if (is_interaction_name(name)) {
    return "http://www." + interaction_root(schema) + ".com/schemas";
  }
  return std::string(schema_urn) + schema.name;
}

std::vector<std::string> schemas_of_uri(std::string_view uri) {
  if (uri.starts_with(schema_urn)) {
    return {std::string(uri.substr(schema_urn.size()))};
  }
  const std::string upper = to_upper(uri);
  for (std::size_t at = upper.find("IFC"); at != std::string::npos;
       at = upper.find("IFC", at + 1)) {
    const std::string rest = upper.substr(at + 3) + "   ";
    if (!is_digit(rest[0])) {
      continue;
    }
    std::string name = "IFC" + rest.substr(0, 1);
    if ((rest[1] == 'X' || rest[1] == '_' || rest[1] == '/') && is_digit(rest[2])) {
      name += "X" + rest.substr(2, 1);
    }
    if (name == "IFC2X2") {
      return {"IFC2X3", "IFC2X2_FINAL"}; // Exporters kept this namespace for IFC2X3.
    }
    if (name == "IFC4X3") {
      return {name + "_ADD2", name, name + "_ADD1", name + "_TC1"};
    }
    return {name};
  }
  return {};
}

std::vector<std::string> schemas_of_root(std::string_view root) {
  const std::string plain = without_underscores(root);
  if (plain == "ISO29481PART2A") {
    return {"ISO_29481_Part_2A", std::string(root)};
  }
  if (plain == "VISIXMLVISISYSTEMATICS") {
    return {std::string(root), "ISO_29481_Part_2A"};
  }
  return {std::string(root)};
}

} // namespace expressdb::part28
