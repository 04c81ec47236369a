#include "standards/ids/check/facet_check.hpp"
#include "standards/ids/document/wording.hpp"

#include <algorithm>

namespace expressdb::ids {
namespace {

class MaterialCheck final : public FacetCheck {
public:
  using FacetCheck::FacetCheck;

  Presence look(Subject& subject) override {
    for (const Record& assigned : subject.materials()) {
      if (!facet.value || std::ranges::any_of(delivery.material_names(assigned), [&](auto name) {
            return value_.matches_text(name);
          })) {
        return Presence::matches;
      }
    }
    return subject.materials().empty() ? Presence::absent : Presence::differs;
  }

  std::string found(Subject& subject) override {
    std::vector<std::string> texts;
    for (const Record& assigned : subject.materials()) {
      std::ranges::transform(delivery.material_names(assigned), std::back_inserter(texts),
                             in_quotes);
    }
    if (texts.empty()) {
      return subject.materials().empty() ? "no material" : "a material with no name";
    }
    return listed(std::move(texts), ", ");
  }

private:
  ValueMatcher value_{facet.value};
};

} // namespace

FacetCheckPtr material_check(const Facet& facet, Delivery& delivery) {
  return std::make_unique<MaterialCheck>(facet, delivery);
}

} // namespace expressdb::ids
