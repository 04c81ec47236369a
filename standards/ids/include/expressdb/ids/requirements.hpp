#pragma once

#include <expressdb/core/input.hpp>
#include <expressdb/core/schema.hpp>

#include <functional>

/// buildingSMART's Information Delivery Specification (IDS) 1.0: what an IFC model must hold.
namespace expressdb::ids {

struct Limit {
  std::string value{};
  bool is_inclusive = true;
};

/// What a name or a value may be. It must meet each part that is given.
struct Constraint {
  /// It must equal one of these.
  std::vector<std::string> values{};
  /// It must match one of these regular expressions of XML Schema.
  std::vector<std::string> patterns{};
  std::optional<Limit> lower{};
  std::optional<Limit> upper{};
  std::optional<std::uint64_t> min_length{};
  std::optional<std::uint64_t> max_length{};
  /// The type of XML Schema that it restricts, such as `double`. Empty for a simple value.
  std::string base{};
  std::uint64_t line = 0;
};

enum class Cardinality : std::uint8_t { required, optional, prohibited };

/// In the order that a file has them.
enum class FacetKind : std::uint8_t {
  entity,
  part_of,
  classification,
  attribute,
  property,
  material
};

enum class Relation : std::uint8_t { any, aggregation, grouping, containment, nesting, opening };

/// One thing that is asked of an element. Each kind has only some of the constraints.
struct Facet {
  FacetKind kind = FacetKind::entity;
  Cardinality cardinality = Cardinality::required;
  /// In upper case. For `part_of`, this and the predefined type are those of the whole.
  std::optional<Constraint> entity{};
  std::optional<Constraint> predefined_type{};
  Relation relation = Relation::any;
  /// Of a classification.
  std::optional<Constraint> system{};
  std::optional<Constraint> property_set{};
  /// Of an attribute or a property.
  std::optional<Constraint> name{};
  /// Numbers are in SI units.
  std::optional<Constraint> value{};
  /// Of a property, in upper case: `IFCLABEL`.
  std::string data_type{};
  std::string uri{};
  std::string instructions{};
  std::uint64_t line = 0;
};

struct Specification {
  std::string name{};
  std::string identifier{};
  std::string description{};
  std::string instructions{};
  /// Of `IFC2X3`, `IFC4` and `IFC4X3_ADD2`. They matter to an audit, and change no verdict.
  std::vector<std::string> ifc_versions{};
  /// Whether the model must, may or must not have elements to which it applies.
  Cardinality cardinality = Cardinality::required;
  std::vector<Facet> applicability{};
  std::vector<Facet> requirements{};
  std::uint64_t line = 0;
};

/// The content of an .ids file.
struct Requirements {
  std::string title{};
  std::string copyright{};
  std::string version{};
  std::string description{};
  std::string author{};
  std::string date{};
  std::string purpose{};
  std::string milestone{};
  std::vector<Specification> specifications{};
  /// For messages.
  std::string file{};
  /// What was wrong with the file, but left its meaning clear.
  std::vector<Diagnostic> deviations{};
};

/// Reads IDS 1.0 or its draft 0.9.7. Throws `InputError`, with every fault of structure, if the
/// meaning is in doubt. An `encoding` overrides the one that the file declares.
[[nodiscard]] Requirements read(Input input, const std::string& encoding = {});

/// As an .ids file.
[[nodiscard]] std::string to_text(const Requirements& requirements);

/// Gives the schema of `IFC2X3`, `IFC4` or `IFC4X3_ADD2`, or null if it is not at hand.
using IfcSchemas = std::function<SchemaPtr(const std::string& ifc_version)>;

/// Those of the user's schema library.
[[nodiscard]] IfcSchemas library_schemas();

/// What is wrong with the requirements themselves, in the order of their lines.
[[nodiscard]] std::vector<Diagnostic> audit(const Requirements& requirements,
                                            const IfcSchemas& schemas = library_schemas());
/// The same for a file, with what `read` would throw.
[[nodiscard]] std::vector<Diagnostic>
audit(Input input, const IfcSchemas& schemas = library_schemas(), const std::string& encoding = {});

} // namespace expressdb::ids
