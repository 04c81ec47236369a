#include "standards/iec82045/registers/routes.hpp"

#include "standards/iec82045/navigation.hpp"

namespace expressdb::documents {
namespace {

constexpr std::string_view present_status_path = "LifeCycleStatus[latest]/";

/// Where the first of the paths that are read is not the one to write.
constexpr std::pair<int, std::string_view> written_paths[] = {
    {7, "DocumentId[@DomainId=Customer]"},
    {8, "DocumentId[@DomainId=Supplier]"},
    {113, "Delivery/DeliveryStatus/@SetDate"},
    {119, "ArchivingStatus[@StatusValue=Archived]/Effectivity/@ExpireDate"},
    {120, "StoredDocumentRepresentation/Carrier[@CarrierId!=ExpressDB]/Location"},
    {121, "StoredDocumentRepresentation/Carrier[@CarrierId!=ExpressDB]/@NextRefreshDate"}};

RouteStep step_from(std::string_view text, bool is_deep) {
  RouteStep step{
      std::string(text.substr(0, text.find('['))), (is_deep ? "/" : "") + std::string(text), {}};
  for (const std::string_view condition : split(text.substr(step.name.size()), "[]")) {
    const std::size_t sign = condition.find_first_of("!=~");
    if (condition == "@Role!=AffectedBy") {
      step.attributes.emplace_back("Role", "PerformedBy");
    } else if (sign != std::string_view::npos && condition[sign] != '!') {
      step.attributes.emplace_back(condition.substr(1, sign - 1),
                                   split(condition.substr(sign + 1), ",").front());
    }
  }
  return step;
}

Route route_from(std::string_view path) {
  Route route;
  for (bool is_deep = false; !path.empty();) {
    const std::string_view text = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(text.size() + 1, path.size()));
    if (text.starts_with('@')) {
      route.attribute = text.substr(1);
      if (is_deep) {
        route.steps.push_back({"", "/", {}});
      }
    } else if (!text.empty()) {
      route.steps.push_back(step_from(text, is_deep));
    }
    is_deep = text.empty();
  }
  constexpr std::array<std::string_view, 7> repeated{"LanguageCode", "Party",   "Recipient",
                                                     "Subscriber",   "Carrier", "ReviewStatus",
                                                     "ApproveStatus"};
  const auto found = std::ranges::find_first_of(route.steps, repeated, {}, &RouteStep::name);
  route.repeating = found != route.steps.end() ? found - route.steps.begin() : 0;
  constexpr std::array<std::string_view, 15> identifying{"DocumentId",
                                                         "LanguageCode",
                                                         "ClassId",
                                                         "ReferencedObjectId",
                                                         "Person",
                                                         "Organization",
                                                         "Party",
                                                         "Authorization",
                                                         "Location",
                                                         "SetDate",
                                                         "FileName",
                                                         "SubscriptionListId",
                                                         "StatusValue",
                                                         "NextRefreshDate",
                                                         "ClassificationSystemId"};
  route.identifies =
      holds(identifying, route.attribute.empty() ? route.steps.back().name : route.attribute);
  return route;
}

Routes routes_from(const MetadataElement& element) {
  std::string_view path = path_of(element);
  Routes routes;
  routes.is_of_present_status = path.starts_with(present_status_path);
  path.remove_prefix(routes.is_of_present_status ? present_status_path.size() : 0);
  for (const std::string_view alternative : split(path, "|")) {
    routes.alternatives.push_back(route_from(alternative));
  }
  const auto* written = std::ranges::find(written_paths, element.number,
                                          [](const auto& entry) { return entry.first; });
  routes.preferred = written != std::end(written_paths) ? route_from(written->second)
                                                        : routes.alternatives.front();
  return routes;
}

} // namespace

std::string Route::path(std::size_t first, std::size_t end) const {
  std::string text;
  for (std::size_t index = first; index < end; ++index) {
    text += (index == first ? "" : "/") + steps[index].selector;
  }
  return text;
}

const Routes& routes_of(const MetadataElement& element) {
  static const std::vector<Routes> all = [] {
    std::vector<Routes> routes;
    std::ranges::transform(metadata_elements(), std::back_inserter(routes), routes_from);
    return routes;
  }();
  return all.at(element.number - 1);
}

int writing_order(const MetadataElement& element) {
  // Each of the first numbers is written just after the second.
  constexpr std::pair<int, int> moved[] = {{17, 23}, {16, 24}, {18, 25}, {69, 73},
                                           {70, 74}, {67, 78}, {101, 98}};
  if (routes_of(element).is_of_present_status) {
    return 1000 + element.number;
  }
  const auto* found = std::ranges::find(moved, element.number, &std::pair<int, int>::first);
  return found != std::end(moved) ? (2 * found->second) + 1 : 2 * element.number;
}

} // namespace expressdb::documents
