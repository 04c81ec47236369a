#include "standards/iec82045/registers/assignment.hpp"

#include "core/text/text.hpp"
#include "standards/iec82045/dates.hpp"
#include "standards/iec82045/reading/importer.hpp"
#include "standards/iec82045/registers/elements.hpp"
#include "standards/iec82045/xml/dtd.hpp"
#include "standards/iec82045/xml/path.hpp"

namespace expressdb::documents {
namespace {

bool is_status_value(const MetadataElement& element) {
  return element.identifier == "Status" || element.identifier == "StatusLifeCycle";
}

bool is_same_value(const MetadataElement& element, std::string_view known, std::string_view given) {
  if (known == given) {
    return true;
  }
  if (is_date(element)) {
    const std::string date = normal_date(known);
    return date == given || (given.size() == 10 && date.starts_with(given)) ||
           date == std::string(given) + "T00:00:00" || (date.size() == 16 && date + ":00" == given);
  }
  if (element.identifier.find("Status") != std::string_view::npos ||
      element.identifier == "SecurityLevel") {
    return loosely(known) == loosely(given);
  }
  // A printed table has a space for each line end.
  return split(known, " \t\r\n") == split(given, " \t\r\n");
}

/// Follows the steps from `first` to before `end`, and adds the elements that are not there.
Node& reach(Node& from, const Route& route, std::size_t first, std::size_t end) {
  Node* node = &from;
  for (std::size_t index = first; index < end; ++index) {
    const RouteStep& step = route.steps[index];
    Nodes found = select(*node, step.selector);
    // Of a step that means any status, only one that has the next step will do.
    if (step.selector == "LifeCycleStatus") {
      const bool is_review = route.steps[route.repeating].name == "ReviewStatus";
      found = select(*node, is_review ? "LifeCycleStatus[@StatusValue=InReview]"
                                      : "LifeCycleStatus[@StatusValue=Approved,InReview]");
    }
    node = found.empty() ? &add_element(*node, step) : &changeable(found.front());
  }
  return *node;
}

class CellWriter {
public:
  CellWriter(Node& root, const RegisterCell& cell, bool clears, std::vector<std::string> kept)
      : root_(root), cell_(cell), route_(chosen_route()), clears_(clears), kept_(std::move(kept)) {}

  /// False if it was not clear which things the values describe.
  bool write() {
    std::vector<std::string> values = values_of(cell_);
    if (!route_.identifies && values.size() > std::max<std::size_t>(slots().size(), 1)) {
      values = {cell_.text};
    }
    const bool is_clear = add(replace(std::move(values)));
    if (!route_.steps.empty()) {
      complete_children(root_, route_.steps.front().name);
    }
    return is_clear;
  }

private:
  [[nodiscard]] Nodes leaves(const Route& route) const {
    return select(root_, route.path(0, route.steps.size()));
  }
  [[nodiscard]] Nodes slots() const {
    return select(root_, route_.path(0, std::min(route_.repeating + 1, route_.steps.size())));
  }

  [[nodiscard]] const Route& chosen_route() const {
    const Routes& routes = routes_of(*cell_.element);
    if (routes.alternatives.size() == 1) {
      return routes.preferred;
    }
    for (const Route& route : routes.alternatives) {
      if (std::ranges::any_of(leaves(route), [&](const Node& leaf) {
            return !value_in(leaf, route.attribute).empty();
          })) {
        return route.steps.back().name.empty() ? routes.preferred : route;
      }
    }
    // A plain approval is a step of the life cycle, and any other is a detail of one.
    const std::string_view name = cell_.element->identifier;
    const bool is_detail = !select(root_, "LifeCycleStatus/Establishment/ApproveStatus").empty();
    const bool takes_second = name == "ApprovalStatus" ? loosely(cell_.text) == "approved"
                              : name == "RepresentationNumberOfPages"
                                  ? root_.first("StoredDocumentRepresentation").absent()
                                  : name.starts_with("Approv") && is_detail;
    return takes_second ? routes.alternatives.back() : routes.preferred;
  }

  /// Puts new values in the place of those that the cell does not give, and returns the rest.
  std::vector<std::string> replace(std::vector<std::string> values) {
    Nodes stale;
    std::vector<std::string> met;
    for (const Node& leaf : leaves(route_)) {
      const std::string known = value_in(leaf, route_.attribute);
      const auto is_known = [&](const std::string& value) {
        return is_same_value(*cell_.element, known, value);
      };
      // One element may hold what are several values in a list.
      const std::vector<std::string> parts = values_of({cell_.element, known});
      if (parts.size() > 1 &&
          std::ranges::all_of(parts, [&](auto& part) { return holds(values, part); })) {
        std::erase_if(values, [&](const std::string& value) { return holds(parts, value); });
      } else if (std::ranges::any_of(values, is_known) || holds(met, known)) {
        met.push_back(known);
        std::erase_if(values, is_known);
      } else if (!known.empty() && std::ranges::none_of(kept_, is_known) &&
                 leaf["IdType"].empty()) {
        stale.emplace_back(leaf);
      }
    }
    // From the last, as one may lie within an earlier one.
    for (std::size_t index = stale.size(); index-- > 0;) {
      if (index < values.size()) {
        forget_details(stale[index]);
        set_value(changeable(stale[index]), route_.attribute, values[index]);
      } else if (clears_) {
        clear_value(changeable(stale[index]), route_.attribute);
      }
    }
    values.erase(values.begin(), values.begin() + std::min(std::ssize(values), std::ssize(stale)));
    return values;
  }

  /// The names of one class are not those of another, and a carrier that was named after its
  /// place is another in another place.
  void forget_details(const Node& leaf) {
    for (Node& slot : root_.children) {
      for (Node& detail : slot.children) {
        if (detail.is("ClassName") && &slot.first("ClassId") == &leaf) {
          detail = {};
        } else if (&detail.first("Location") == &leaf &&
                   detail["CarrierId"] == as_token(describe(leaf))) {
          detail.remove("CarrierId");
        }
      }
    }
  }

  [[nodiscard]] Nodes empty_slots() const {
    Nodes found = slots();
    const std::string rest = route_.path(route_.repeating + 1, route_.steps.size());
    std::erase_if(found, [&](const Node& slot) {
      return std::ranges::any_of(select(slot, rest), [&](const Node& leaf) {
        return !value_in(leaf, route_.attribute).empty();
      });
    });
    return found;
  }

  void fill(const Node& slot, const std::string& value) {
    set_value(reach(changeable(slot), route_, route_.repeating + 1, route_.steps.size()),
              route_.attribute, value);
  }

  bool add(const std::vector<std::string>& values) {
    if (values.empty()) {
      return true;
    }
    const Nodes empty = empty_slots();
    // One format, system or action may be that of several.
    if (values.size() == 1 && empty.size() > 1 && !route_.attribute.empty() &&
        (!route_.identifies || route_.attribute == "ClassificationSystemId") &&
        route_.attribute != "Description") {
      std::ranges::for_each(empty, [&](const Node& slot) { fill(slot, values.front()); });
      return true;
    }
    // What an earlier row has left without a name is not what this one names.
    const std::size_t skipped =
        kept_.empty() ? 0 : empty.size() - std::min(empty.size(), values.size());
    for (std::size_t index = 0; index < values.size(); ++index) {
      if (index < empty.size()) {
        fill(empty[skipped + index], values[index]);
      } else {
        fill(add_element(reach(root_, route_, 0, route_.repeating), route_.steps[route_.repeating]),
             values[index]);
      }
    }
    return route_.identifies || skipped != 0 || empty.size() <= values.size() ||
           route_.steps.front().name == "Description";
  }

  Node& root_;
  const RegisterCell& cell_;
  const Route& route_;
  bool clears_;
  std::vector<std::string> kept_;
};

/// The element of the Document or of the version in which a value belongs.
Node& root_for(Node& document, Node& version, const MetadataElement& element) {
  const RouteStep& first = routes_of(element).preferred.steps.front();
  if (first.name == "DocumentRelationship") {
    const bool is_of_document =
        !select(document, first.selector).empty() || element.identifier.starts_with("Supersed");
    return is_of_document && select(version, first.selector).empty() ? document : version;
  }
  const bool is_size = element.identifier == "DocumentClassIdISO5457" &&
                       !value_at(version, "Description/@Size").empty();
  const bool is_common = first.name == "DocumentId" || first.name == "SubscriptionList" ||
                         first.name == "DocumentClassification";
  return is_common && !is_size ? document : version;
}

/// The LifeCycleStatus of which rows 24 to 34 speak; null if it was removed.
Node* present_status(Node& version, std::span<const RegisterCell> cells, const Assignment& how) {
  const Nodes latest = select(version, "LifeCycleStatus[latest]");
  Node* present = latest.empty() ? nullptr : &changeable(latest.front());
  const auto status =
      std::ranges::find_if(cells, [](auto& cell) { return is_status_value(*cell.element); });
  const auto date =
      std::ranges::find(cells, "Date", [](auto& cell) { return cell.element->identifier; });
  if (present != nullptr && status == cells.end()) {
    return present;
  }
  const std::string value = status != cells.end() ? status_spelling(status->text) : "Initiated";
  if (how.is_correction && (present != nullptr || value.empty())) {
    if (present != nullptr) {
      value.empty() ? clear_value(*present, "StatusValue") : present->put("StatusValue", value);
    }
    return value.empty() ? nullptr : present;
  }
  present = nullptr;
  for (const Node& stage : version.all("LifeCycleStatus")) {
    const std::string set = value_in(stage, "SetDate");
    if (loosely(stage["StatusValue"]) == loosely(value) &&
        (date == cells.end() || !parse_date(set) || parse_date(set) == parse_date(date->text))) {
      present = &changeable(stage);
    }
  }
  return present != nullptr
             ? present
             : &insert_child(
                   version,
                   Node{"LifeCycleStatus"}.set("StatusValue", value).set("SetDate", how.today));
}

} // namespace

std::vector<std::string> values_of(const RegisterCell& cell) {
  const bool is_language = cell.element->identifier == "LanguageCode";
  const std::vector<std::string_view> parts = split(cell.text, is_language ? ",;/ " : ";");
  return {parts.begin(), parts.end()};
}

bool states(const std::vector<std::string>& values, const RegisterCell& cell, bool exactly) {
  const std::vector<std::string> given = values_of(cell);
  const auto is_among_values = [&](const std::string& one) {
    return std::ranges::any_of(
        values, [&](const std::string& known) { return is_same_value(*cell.element, known, one); });
  };
  if (is_same_value(*cell.element, join(values, "; "), cell.text)) {
    return true;
  }
  return !given.empty() && std::ranges::all_of(given, is_among_values) &&
         (!exactly || given.size() == values.size());
}

std::vector<const RegisterCell*> assign(Node& document, std::string_view version_id,
                                        std::span<const RegisterCell> cells,
                                        const Assignment& how) {
  std::vector<const RegisterCell*> ordered;
  for (const RegisterCell& cell : cells) {
    ordered.push_back(&cell);
  }
  std::ranges::sort(ordered, {},
                    [](const RegisterCell* cell) { return writing_order(*cell->element); });
  std::vector<const RegisterCell*> unclear;
  std::optional<Node*> status;
  for (const RegisterCell* cell : ordered) {
    const MetadataElement& element = *cell->element;
    Node& version = changeable(version_element(document, version_id));
    if (element.identifier == "DocumentVersionIdEdms") {
      if (cell->text == version_id) {
        changeable(version.first("DocumentVersionId")).put("DomainId", "EDMS");
      }
    } else if (routes_of(element).is_of_present_status) {
      status = status ? *status : present_status(version, cells, how);
      if (*status != nullptr && !is_status_value(element)) {
        CellWriter(**status, *cell, how.is_correction, {}).write();
      }
    } else if (element.identifier != "DocumentRelationshipType") {
      Node& root = root_for(document, version, element);
      std::vector<std::string> kept;
      for (const RegisterRow& row :
           &root == &document ? how.siblings : std::span<const RegisterRow>()) {
        std::ranges::move(values_of({&element, std::string(row[element.identifier])}),
                          std::back_inserter(kept));
      }
      if (!CellWriter(root, *cell, how.is_correction, std::move(kept)).write()) {
        unclear.push_back(cell);
      }
    }
  }
  Node& version = changeable(version_element(document, version_id));
  if (version.first("Description").absent()) {
    insert_child(version, {"Description"});
    complete_children(version, "Description");
  }
  if (status) {
    complete_children(version, "LifeCycleStatus");
  }
  return unclear;
}

} // namespace expressdb::documents
