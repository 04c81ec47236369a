#pragma once

#include "standards/step/products.hpp"

#include <array>
#include <set>
#include <unordered_map>

namespace expressdb::reviewing {

/// Between the key of an owner and that of an instance that has no UNIQUE key itself.
inline constexpr std::string_view key_separator = " > ";
/// What the key of such an instance ends in, after the separator: so many digits of a hash.
inline constexpr std::size_t content_digits = 16;

/// Tells what instances are known by, whatever their numbers.
class Identities {
public:
  explicit Identities(Model model) : model_(model), schema_(*model.schema()), products_(model) {}

  /// Its own name and, unless it has a key or is a product, the nearest user that has or is.
  [[nodiscard]] std::string known_as(InstanceId id);
  /// Its UNIQUE key, or else that of its owner and a hash of its content.
  [[nodiscard]] std::string key_of(InstanceId id);

private:
  /// What the instances of a shape are known by, as positions of values.
  struct Marks {
    std::vector<std::uint32_t> names{};
    std::uint32_t global_id = no_id;
    /// Each UNIQUE rule over stored attributes, with its name.
    std::vector<std::pair<std::string, std::vector<std::uint32_t>>> keys{};
  };
  struct Owner {
    InstanceId id = 0;
    unsigned distance = 0;
    /// Decides between owners at one distance.
    const std::string* key = nullptr;
  };
  /// An owner has a key or is a product; failing that, one with a name will do.
  enum class Standing : std::uint8_t { keyed, named };

  const Marks& marks_of(const Shape& shape);
  std::string label_of(const Record& record);
  std::string description_of(const Record& owner);
  std::optional<Record> object_of(const Record& record) const;
  std::string unique_key(const Record& record, unsigned depth);
  std::uint64_t content_hash(InstanceId id, unsigned depth);
  std::uint64_t value_hash(ValueView value, unsigned depth);
  std::optional<Owner> as_owner(const Record& record, Standing standing);
  std::optional<Owner> owner_of(InstanceId id, Standing standing, unsigned depth = 0);

  Model model_;
  const Schema& schema_;
  step::Products products_;
  /// IFC ties properties, materials and the like to objects by relationships.
  std::array<step::Field, 3> related_objects_{
      {{schema_, "IfcRelDefinesByProperties", "RelatedObjects"},
       {schema_, "IfcRelAssociates", "RelatedObjects"},
       {schema_, "IfcRelAssigns", "RelatedObjects"}}};
  step::Field property_set_{schema_, "IfcRelDefinesByProperties", "RelatingPropertyDefinition"};
  EntityId property_sets_ = schema_.find_entity("IfcPropertySetDefinition");
  std::unordered_map<const Shape*, Marks> marks_;
  std::array<std::unordered_map<InstanceId, std::optional<Owner>>, 2> owners_;
  std::set<std::string> owner_keys_;
  /// By owner: the words for the object that it belongs to, if any.
  std::unordered_map<InstanceId, std::string> objects_;
  /// By depth.
  std::map<unsigned, std::unordered_map<InstanceId, std::uint64_t>> hashes_;
};

} // namespace expressdb::reviewing
