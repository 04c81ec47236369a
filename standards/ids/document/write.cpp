#include "core/text/text.hpp"
#include "standards/ids/document/syntax.hpp"
#include "xml/writer.hpp"

#include <algorithm>

namespace expressdb::ids {
namespace {

void write_if_given(xml::Writer& out, std::string_view attribute, std::string_view value) {
  if (!value.empty()) {
    out.attribute(attribute, value);
  }
}

void write_constraint(xml::Writer& out, const Constraint& constraint) {
  if (constraint.base.empty() && constraint.values.size() == 1 && constraint.patterns.empty() &&
      !constraint.lower && !constraint.upper && !constraint.min_length && !constraint.max_length) {
    out.element("simpleValue", constraint.values.front());
    return;
  }
  const auto part = [&](const std::string& name, const std::string& value) {
    out.empty("xs:" + name, {{"value", value}});
  };
  out.open("xs:restriction",
           {{"base", "xs:" + (constraint.base.empty() ? "string" : constraint.base)}});
  for (const std::string& value : constraint.values) {
    part("enumeration", value);
  }
  for (const std::string& pattern : constraint.patterns) {
    part("pattern", pattern);
  }
  if (constraint.lower) {
    part(constraint.lower->is_inclusive ? "minInclusive" : "minExclusive", constraint.lower->value);
  }
  if (constraint.upper) {
    part(constraint.upper->is_inclusive ? "maxInclusive" : "maxExclusive", constraint.upper->value);
  }
  if (constraint.min_length) {
    part("minLength", std::to_string(*constraint.min_length));
  }
  if (constraint.max_length) {
    part("maxLength", std::to_string(*constraint.max_length));
  }
  out.close();
}

void write_facet(xml::Writer& out, const Facet& facet, bool is_requirement) {
  out.open(word_of(facet_words, facet.kind));
  write_if_given(out, "relation", word_of(relation_words, facet.relation));
  write_if_given(out, "dataType", facet.data_type);
  if (is_requirement) {
    if (facet.kind != FacetKind::entity) {
      out.attribute("cardinality", word_of(cardinality_words, facet.cardinality));
    }
    write_if_given(out, "uri", facet.uri);
    write_if_given(out, "instructions", facet.instructions);
  }
  if (facet.kind == FacetKind::part_of) {
    out.open("entity");
  }
  for (const Parameter& parameter : parameters) {
    if (has_parameter(facet.kind, parameter) && facet.*parameter.constraint) {
      write_constraint(out.open(parameter.element), *(facet.*parameter.constraint));
      out.close();
    }
  }
  if (facet.kind == FacetKind::part_of) {
    out.close();
  }
  out.close();
}

void write_specification(xml::Writer& out, const Specification& specification) {
  out.open("specification",
           {{"name", specification.name}, {"ifcVersion", join(specification.ifc_versions, " ")}});
  write_if_given(out, "identifier", specification.identifier);
  write_if_given(out, "description", specification.description);
  write_if_given(out, "instructions", specification.instructions);
  out.open(
      "applicability",
      {{"minOccurs", specification.cardinality == Cardinality::required ? "1" : "0"},
       {"maxOccurs", specification.cardinality == Cardinality::prohibited ? "0" : "unbounded"}});
  std::vector<Facet> in_order = specification.applicability;
  std::ranges::stable_sort(in_order, {}, &Facet::kind);
  for (const Facet& facet : in_order) {
    write_facet(out, facet, false);
  }
  out.close();
  if (!specification.requirements.empty()) {
    out.open("requirements");
    for (const Facet& facet : specification.requirements) {
      write_facet(out, facet, true);
    }
    out.close();
  }
  out.close();
}

} // namespace

std::string to_text(const Requirements& requirements) {
  const std::string uri(ids_namespace);
  xml::Writer out;
  out.open("ids", {{"xmlns", uri},
                   {"xmlns:xs", xml::schema_namespace},
                   {"xmlns:xsi", xml::instance_namespace},
                   {"xsi:schemaLocation", uri + ' ' + uri + "/1.0/ids.xsd"}});
  out.open("info");
  for (const InfoField& field : info_fields) {
    if (field.element == "title" || !(requirements.*field.text).empty()) {
      out.element(field.element, requirements.*field.text);
    }
  }
  out.close().open("specifications");
  for (const Specification& specification : requirements.specifications) {
    write_specification(out, specification);
  }
  return out.finish();
}

} // namespace expressdb::ids
