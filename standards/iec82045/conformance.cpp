#include "standards/iec82045/navigation.hpp"

#include <expressdb/iec82045/metadata.hpp>

#include <set>

namespace expressdb::documents {
namespace {

/// Tables 2 and 3 of clause 7. All other entities are in class 1.
constexpr ClassUse beyond_class_1[] = {
    {2, "document_revision"},
    {2, "effectivity"},
    {2, "document_version_external_object_reference_relationship"},
    {2, "external_object_reference"},
    {2, "document_relationship"},
    {2, "document_version_relationship"},
    {2, "logbook_entry"},
    {3, "external_document"},
    {3, "distribution"},
    {3, "subscription_list"},
    {3, "party_in_subscription_list"},
    {3, "document_version_distribution_relationship"},
    {3, "recipient"},
    {3, "recipient_action_on_document_version"},
    {3, "carrier"},
    {3, "location"},
    {3, "medium"},
    {3, "medium_characteristics"},
    {3, "document_representation_carrier_relationship"}};

/// Class 1 has statuses but no effectivity, though every status needs one. So one counts only if
/// it says more than that its status holds from the day it was set.
std::uint64_t count_telling_effectivities(Model model) {
  std::set<InstanceId> telling;
  for (const RASADStatus status : model.all<RASADStatus>()) {
    if (!holds_since_set(status) || is_limited(status)) {
      telling.insert(status.effective().id());
    }
  }
  return telling.size();
}

} // namespace

Conformance check(Model model) {
  Conformance result;
  for_each_version(model, {}, [&](const Metadata& metadata) {
    if (std::vector<std::string_view> missing = metadata.missing(); !missing.empty()) {
      result.incomplete.push_back({metadata.version(), std::move(missing)});
    }
  });
  for (ClassUse use : beyond_class_1) {
    use.instances =
        use.entity == "effectivity" ? count_telling_effectivities(model) : model.count(use.entity);
    if (use.instances > 0) {
      result.needed_class = std::max(result.needed_class, use.conformance_class);
      result.uses.push_back(use);
    }
  }
  return result;
}

} // namespace expressdb::documents
