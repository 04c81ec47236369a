#pragma once

#include "standards/iso29481_2/conversations/project.hpp"
#include "standards/iso29481_2/conversations/values.hpp"

namespace expressdb::interaction {

/// Holds a draft to the rules of `accept`. What can still be filled in gets a warning, and anything
/// else an `InputError`, unless the request is `unchecked`.
class DraftReview {
public:
  DraftReview(const Project& project, const Version& version, const DraftRequest& request)
      : project_(project), version_(version), request_(request), checker_(version.classes) {}

  void check_value(const std::string& path, const Slot& slot, const std::string& value);
  /// Fills in the checksum of an appendix, or verifies the one that was given.
  void settle_file(const Document& document, Item& appendix, const std::string& location) const;
  void check_message(Document& document, const Item& message);

private:
  void warn(std::string code, std::string message) const;
  void find_blanks(const Item& item, std::vector<std::string>& names);

  const Project& project_;
  const Version& version_;
  const DraftRequest& request_;
  ValueChecker checker_;
};

} // namespace expressdb::interaction
