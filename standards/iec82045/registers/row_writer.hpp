#pragma once

#include "standards/iec82045/navigation.hpp"
#include "standards/iec82045/registers/assignment.hpp"

namespace expressdb::documents {

/// The rows of one document.
struct RowGroup {
  std::optional<Document> known;
  /// The primary one first.
  std::vector<Identity> identities;
  std::vector<RegisterRow> rows{};
};

/// Writes the rows of a register into Document elements. It does not touch the model, so each
/// thread may have one.
class RowWriter {
public:
  explicit RowWriter(const Register& table) : table_(table) {}

  /// For a document that is new.
  [[nodiscard]] Node document_element(const RowGroup& group);
  void add_version(Node& document, const std::string& id, const RegisterRow& row,
                   const RowGroup& group);
  void write(Node& document, const std::string& version, const std::vector<RegisterCell>& cells,
             const RegisterRow& row, const Assignment& how);

  /// For a row that fits no version that is there.
  [[nodiscard]] std::string new_version_id(const RegisterRow& row) const;
  /// False for a row that only repeats an earlier one. Throws `InputError` if it differs.
  [[nodiscard]] bool is_first_of_version(std::map<std::string, const RegisterRow*>& met,
                                         const RegisterRow& row, const std::string& version) const;
  void warn_unless_stated(const std::vector<std::string>& values, const RegisterCell& cell,
                          const std::string& label, std::uint64_t row);

  Diagnostics warnings;
  /// The versions that were added.
  std::vector<Change> additions;

private:
  [[nodiscard]] Place place_of(const RegisterRow& row) const { return {table_.file, row.number}; }

  const Register& table_;
};

/// Whether the model has an attribute for all that the rows say, so that nothing need be kept.
[[nodiscard]] bool fits_model(const RowGroup& group);

} // namespace expressdb::documents
