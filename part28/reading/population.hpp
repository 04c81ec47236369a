#pragma once

#include "core/system/files.hpp"
#include "part28/binding/numbering.hpp"
#include "runtime/load/loader.hpp"

namespace expressdb::part28 {

/// An inverse attribute of `target` holds `source`, whose `attribute` therefore refers to it.
struct Link {
  InstanceId source = 0;
  InstanceId target = 0;
  AttributeId attribute = no_id;
  /// Orders the targets of one aggregate.
  std::uint32_t position = 0;
  std::uint64_t line = 0;
};

/// Passes a document's instances to a loader. Those that the rest of the document may still
/// change, by a number or a link, wait in a temporary file.
class Population {
public:
  Population(Loader& loader, const Schema& schema, std::string file);

  [[nodiscard]] Loader& loader() { return loader_; }
  [[nodiscard]] Numbering& numbering() { return numbering_; }
  [[nodiscard]] const std::string& file() const { return file_; }
  void warn(std::string_view code, std::uint64_t line, std::string message, std::string_view topic);

  /// Write an instance's values here, then call `add`.
  [[nodiscard]] ValueWriter& values(bool waits) { return waits ? staged_ : batch_.values(); }
  void add(InstanceId id, const Shape& shape, std::uint64_t line, std::string_view text_id,
           bool waits);
  /// Its source must be added as waiting, before or after.
  void link(const Link& link) { links_.push_back(link); }
  void finish();

private:
  void release(std::string_view records);
  void copy_settled(ValueWriter& out, ValueView value);
  void copy_linked(ValueWriter& out, ValueView value, std::span<Link> links);

  Loader& loader_;
  const Schema& schema_;
  std::string file_;
  Numbering numbering_;
  Batch batch_;
  ValueWriter staged_;
  ByteBuffer waiting_;
  FileDescriptor spool_;
  std::vector<std::size_t> spooled_sizes_;
  std::vector<const Shape*> shapes_;
  std::vector<Link> links_;
};

} // namespace expressdb::part28
