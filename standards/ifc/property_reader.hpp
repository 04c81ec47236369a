#pragma once

#include "standards/ifc/walker.hpp"

namespace expressdb::ifc {

/// Reads the members of one set.
class PropertyReader {
public:
  PropertyReader(Walker& walker, bool inherited)
      : walker_(walker), names_(walker.names), inherited_(inherited) {}

  /// Adds the properties that `members` refers to. With `wanted`, only those of that name and the
  /// complex ones that it may name a part of.
  void add_listed(ValueView members, std::optional<std::string_view> wanted,
                  std::vector<Property>& out);
  /// Likewise for a set of any kind. In a predefined one, each attribute with a value counts.
  void add_set(const Record& set, std::optional<std::string_view> wanted,
               std::vector<Property>& out);

private:
  void read(const Record& record, Property& property);
  void read_parts(const Record& record, const Field& parts, Property& property);
  void read_table(const Record& record, Property& property);
  void read_attribute(AttributeId attribute, ValueView value, ValueView unit, Property& property);
  /// Takes the type and the unit from the first of the values.
  void describe(ValueView values, ValueView unit, Property& property);

  Walker& walker_;
  const Vocabulary& names_;
  bool inherited_;
  /// The complex properties being read.
  std::vector<InstanceId> path_;
  std::size_t part_count_ = 0;
};

} // namespace expressdb::ifc
