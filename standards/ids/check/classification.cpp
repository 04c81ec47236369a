#include "standards/ids/check/facet_check.hpp"
#include "standards/ids/document/wording.hpp"

namespace expressdb::ids {
namespace {

class ClassificationCheck final : public FacetCheck {
public:
  using FacetCheck::FacetCheck;

  Presence look(Subject& subject) override {
    for (const ifc::Classification& each : subject.classifications()) {
      if ((!facet.system || (!each.system.empty() && system_.matches_text(each.system))) &&
          (!facet.value || has_code(each.id))) {
        return Presence::matches;
      }
    }
    return subject.classifications().empty() ? Presence::absent : Presence::differs;
  }

  std::string found(Subject& subject) override {
    std::vector<std::string> texts;
    for (const ifc::Classification& each : subject.classifications()) {
      texts.push_back((each.code.empty() ? "no code" : in_quotes(each.code)) + " in " +
                      (each.system.empty() ? "no system" : in_quotes(each.system)) +
                      (each.inherited ? ", from its type" : ""));
    }
    return texts.empty() ? "no classification" : listed(std::move(texts), "; ");
  }

private:
  /// Whether the reference or one above it has a code that matches.
  bool has_code(InstanceId reference) {
    const ifc::Vocabulary& names = delivery.walker.names;
    std::vector<InstanceId> way;
    bool is_found = false;
    for (std::optional<Record> at = delivery.model.record(reference); at && !is_found;
         at = delivery.walker.follow(names.reference_source.of(*at))) {
      // What is on the way counts as false for now, which ends a cycle.
      if (const auto [known, is_new] = answers_.try_emplace(at->id, false); !is_new) {
        is_found = known->second;
        break;
      }
      way.push_back(at->id);
      const std::string_view code = ifc::text_in(ifc::value_in(*at, names.reference_codes));
      is_found = !code.empty() && value_.matches_text(code);
    }
    for (const InstanceId id : way) {
      answers_[id] = is_found;
    }
    return is_found;
  }

  ValueMatcher system_{facet.system};
  ValueMatcher value_{facet.value};
  std::unordered_map<InstanceId, bool> answers_;
};

} // namespace

FacetCheckPtr classification_check(const Facet& facet, Delivery& delivery) {
  return std::make_unique<ClassificationCheck>(facet, delivery);
}

} // namespace expressdb::ids
