#pragma once

#include "part28/binding/configuration.hpp"

#include <expressdb/part28/part28.hpp>

namespace expressdb::part28 {

inline constexpr const char* namespace_property = "xml-namespace";
inline constexpr const char* root_property = "xml-root";

/// A number, a truth value, a string, a binary or an enumeration, given a resolved type.
[[nodiscard]] inline bool is_simple(const Type& type) {
  return type.kind <= TypeKind::binary || type.kind == TypeKind::enumeration;
}

/// The number of elements if the aggregate's type leaves no choice, and otherwise 0.
[[nodiscard]] std::size_t fixed_size(const Type& aggregate);

/// The `pos` of an aggregate's first element.
[[nodiscard]] inline std::int64_t first_index(const Type& aggregate) {
  return aggregate.kind == TypeKind::array ? aggregate.lower.value.value_or(0) : 0;
}

/// The type by which an attribute's value is written and read.
[[nodiscard]] TypeId carried_type(const Schema& schema, Member member);

/// How the elements of an aggregate stand in XML.
struct Layout {
  /// The levels of aggregates that are written as one sequence; 0 for what is no aggregate.
  unsigned depth = 0;
  TypeId item = no_id;
  /// As words of one text rather than as elements.
  bool tagless = false;
};

enum class Form : std::uint8_t {
  xml_attribute,
  single_tag, ///< the attribute's element is also that of the instance it refers to
  double_tag  ///< the attribute's element holds its value
};

/// An attribute as XML has it.
struct Field {
  Member member{};
  std::string name{};
  TypeId type = no_id;
  Layout layout{};
  Form form = Form::double_tag;
  bool optional = false;
  /// By a redeclaration, so that it has no value to write.
  bool derived = false;
  bool inverse = false;
  /// False if the instances it refers to are to state it, by an inverse attribute.
  bool kept = true;
};

/// A binding applied to a schema: what the writer and the XML Schema must agree on.
class Mapping {
public:
  /// `path` is that of the file to be written, if any.
  Mapping(const Schema& schema, const WriteOptions& options, const std::filesystem::path& path,
          Diagnostics& warnings);

  [[nodiscard]] const Schema& schema() const { return schema_; }
  [[nodiscard]] Binding binding() const { return binding_; }
  [[nodiscard]] const std::string& target_namespace() const { return namespace_; }
  [[nodiscard]] const std::string& root() const { return root_; }

  [[nodiscard]] const std::string& entity_name(EntityId id) const { return entity_names_[id]; }
  [[nodiscard]] const std::string& wrapper_name(DefinedTypeId id) const { return wrappers_[id]; }
  /// The element of an aggregate's item whose type is neither an entity nor a select.
  [[nodiscard]] std::string item_name(TypeId type) const;

  /// Of an instance of all these entities, in the order of their elements.
  [[nodiscard]] std::vector<Field> fields(std::span<const EntityId> entities) const;
  /// Within a wrapper.
  [[nodiscard]] Layout layout(TypeId type) const;

  /// The entities, not abstract, of the instances that an entity type or a select admits.
  [[nodiscard]] std::vector<EntityId> candidates(const Type& resolved) const;
  /// Whether a select takes values of a defined type, itself or as a specialisation.
  [[nodiscard]] bool admits(const Type& select, DefinedTypeId type) const;

private:
  [[nodiscard]] std::string spelt(std::string_view name, std::string_view remark) const;
  [[nodiscard]] Layout flattened(TypeId type) const;
  void configure(Field& field) const;

  const Schema& schema_;
  Binding binding_;
  Configuration configuration_;
  std::string namespace_;
  std::string root_;
  std::vector<std::string> entity_names_;
  std::vector<std::string> wrappers_;
};

} // namespace expressdb::part28
