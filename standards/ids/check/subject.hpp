#pragma once

#include "standards/ids/check/part_graph.hpp"
#include "standards/ifc/walker.hpp"

namespace expressdb::ids {

/// The model that is checked, and what all facets share of it. It holds the model still.
class Delivery {
public:
  explicit Delivery(Model of);

  [[nodiscard]] PartGraph& parts();
  /// The project's unit for values of the type.
  [[nodiscard]] const std::optional<ifc::Unit>& unit_of(DefinedTypeId type);
  /// The names and categories of what is assigned and of all within it, each once.
  [[nodiscard]] const std::vector<std::string_view>& material_names(const Record& assigned);

  Model model;
  detail::ModelVisit visit;
  ifc::Project project;
  ifc::Context context;
  ifc::Walker walker;
  IfcTerms terms;

private:
  std::optional<PartGraph> parts_;
  std::unordered_map<DefinedTypeId, std::optional<ifc::Unit>> units_;
  std::unordered_map<InstanceId, std::vector<std::string_view>> material_names_;
};

/// An element under check. What is asked of it is read once for all specifications.
class Subject {
public:
  Subject(Delivery& delivery, const Record& of) : record(of), delivery_(delivery) {}

  [[nodiscard]] Instance instance() const { return {delivery_.model.link(), record.id}; }
  [[nodiscard]] const std::optional<Record>& type_object();
  /// With only the last property of each name.
  [[nodiscard]] const std::vector<ifc::PropertySet>& property_sets();
  [[nodiscard]] const std::vector<ifc::Classification>& classifications();
  /// As assigned to it, or else to its type.
  [[nodiscard]] const std::vector<Record>& materials();

  Record record;

private:
  Delivery& delivery_;
  std::optional<std::optional<Record>> type_object_;
  std::optional<std::vector<ifc::PropertySet>> property_sets_;
  std::optional<std::vector<ifc::Classification>> classifications_;
  std::optional<std::vector<Record>> materials_;
};

/// Of the attribute with that name, whichever entity declares it; empty if there is none.
[[nodiscard]] std::string_view text_named(const Schema& schema, const Record& record,
                                          std::string_view attribute);

} // namespace expressdb::ids
