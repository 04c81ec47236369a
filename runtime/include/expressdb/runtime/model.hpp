#pragma once

#include <expressdb/runtime/file_header.hpp>
#include <expressdb/runtime/instance.hpp>

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace expressdb {

/// A value of `source` that refers to an instance, once or several times.
struct Referrer {
  InstanceId source = 0;
  /// Among the values of its record.
  std::uint32_t position = 0;

  friend bool operator==(const Referrer&, const Referrer&) = default;
};

/// Both ends belong to it.
struct IdRange {
  InstanceId first = 0;
  InstanceId last = max_instance_id;
};

/// A handle to a named population of one schema, as its transaction sees it. Pass it by value.
/// Any number of threads may read at once; changes take turns. The references that it gives last as
/// long as the `Snapshot` or `Transaction` object, also after a commit, and its name for ever.
class Model {
public:
  explicit Model(detail::ModelLink link) : link_(link) {}

  [[nodiscard]] const std::string& name() const;
  /// Null if the model was read with no schema at hand.
  [[nodiscard]] const SchemaPtr& schema() const;
  /// The schema's name, or else the first that the file gave.
  [[nodiscard]] std::string schema_name() const;
  /// Throws `InputError`, naming the difference, unless the model's schema has this layout.
  void require_schema(const Schema& expected) const;
  [[nodiscard]] const FileHeader& header() const;
  /// Texts kept with the model, such as the file it came from under `source`.
  [[nodiscard]] const std::map<std::string, std::string>& properties() const;

  /// The number of instances.
  [[nodiscard]] std::uint64_t size() const;
  /// The number of instances of an entity, with subtypes, read from the model's totals.
  [[nodiscard]] std::uint64_t count(std::string_view entity) const;
  [[nodiscard]] std::uint64_t count(const Shape& shape) const;
  /// Every shape the model has had.
  [[nodiscard]] std::vector<const Shape*> shapes() const;
  /// Those of an entity and its subtypes, and those that name it though the schema does not.
  /// Throws `UsageError`, with a suggestion, if there is a schema and it and the model both lack
  /// the name.
  [[nodiscard]] std::vector<const Shape*> shapes(std::string_view entity) const;

  [[nodiscard]] std::optional<Instance> find(InstanceId id) const;
  /// Throws `InputError` if there is none.
  [[nodiscard]] Instance at(InstanceId id) const;
  [[nodiscard]] std::optional<Instance> find_by_text_id(std::string_view text_id) const;

  /// Extents are in the order of instance numbers, and include subtypes.
  [[nodiscard]] Extent<Instance> all() const;
  [[nodiscard]] Extent<Instance> all(std::string_view entity) const;
  template <class Entity>
  [[nodiscard]] auto all() const {
    return detail::Typed<Entity>::all(*this);
  }
  /// The one with the lowest number, if there is any.
  [[nodiscard]] std::optional<Instance> first(std::string_view entity) const;
  template <class Entity>
  [[nodiscard]] auto first() const {
    return detail::Typed<Entity>::first(*this);
  }

  // The rest reads records and indexes directly, for work on whole models.

  [[nodiscard]] std::optional<Record> record(InstanceId id) const;
  /// Visits records in the order of their numbers. A change meanwhile throws `UsageError`.
  void scan(const std::function<void(const Record&)>& visit, IdRange range = {}) const;
  /// Ranges that cover all numbers, ascending, each with about `bytes` of records.
  [[nodiscard]] std::vector<IdRange> partition(std::size_t bytes) const;
  /// Sorted.
  [[nodiscard]] std::vector<InstanceId> ids_of(EntityId entity) const;
  [[nodiscard]] std::vector<InstanceId> ids_of(std::span<const Shape* const> shapes) const;
  /// Visits the values that refer to `target`, by source and position, while `visit` returns true.
  void visit_referrers(InstanceId target, const std::function<bool(Referrer)>& visit) const;
  /// The instances that an INVERSE attribute holds for `target`, sorted. In a BAG, a source
  /// stands once for each reference it makes.
  [[nodiscard]] std::vector<InstanceId> inverse(InstanceId target, AttributeId attribute) const;

  /// The stored attributes whose values are indexed, as first declarations, sorted: the first
  /// that is no reference of each UNIQUE rule, and those of `MutableModel::add_index`.
  [[nodiscard]] const std::vector<AttributeId>& indexed_attributes() const;
  /// The instances whose attribute equals the value, type names aside, sorted. Uses the index if
  /// there is one.
  [[nodiscard]] std::vector<InstanceId> find_by_value(AttributeId attribute, ValueView value) const;

  [[nodiscard]] detail::ModelLink link() const { return link_; }

private:
  detail::ModelLink link_;
};

/// A model in a write transaction. A call that throws has changed nothing.
class MutableModel : public Model {
public:
  using Model::Model;

  [[nodiscard]] std::optional<MutableInstance> find(InstanceId id) const;
  [[nodiscard]] MutableInstance at(InstanceId id) const;
  [[nodiscard]] std::optional<MutableInstance> find_by_text_id(std::string_view text_id) const;
  [[nodiscard]] Extent<MutableInstance> all() const;
  [[nodiscard]] Extent<MutableInstance> all(std::string_view entity) const;
  template <class Entity>
  [[nodiscard]] auto all() const {
    return detail::Typed<Entity>::all(*this);
  }
  [[nodiscard]] std::optional<MutableInstance> first(std::string_view entity) const;
  template <class Entity>
  [[nodiscard]] auto first() const {
    return detail::Typed<Entity>::first(*this);
  }

  /// A new instance with no attribute set, numbered above any that the model has had or referred
  /// to. Throws `UsageError` for an unknown or abstract entity.
  MutableInstance create(std::string_view entity) const;
  MutableInstance create(EntityId entity) const;
  /// A complex instance of all these entities, unless one is a subtype of the rest.
  MutableInstance create_complex(std::span<const EntityId> entities) const;
  MutableInstance create_complex(const std::vector<std::string>& entities) const;
  template <class Entity, class... Others>
  auto create() const {
    return detail::Typed<Entity>::template create<Others...>(*this);
  }

  /// Stores a record as it is, unchecked, in place of any of its number. Its shape may be that of
  /// another model.
  MutableInstance put(const Record& record) const;
  /// The number that `create` would give next.
  [[nodiscard]] InstanceId next_id() const;

  void set_header(FileHeader header) const;
  void set_property(const std::string& key, std::string value) const;
  /// Indexes the values of a stored attribute from now on.
  void add_index(std::string_view entity, std::string_view attribute) const;

  /// What this transaction has created, changed or erased, sorted: all, in a model it has read
  /// from a file.
  [[nodiscard]] std::vector<InstanceId> changed_ids() const;
  /// The instances that it has given or taken a reference to them, sorted.
  [[nodiscard]] std::vector<InstanceId> retargeted_ids() const;
};

} // namespace expressdb
