#include "core/text/text.hpp"
#include "standards/iso29481_3/specification/components.hpp"

#include <expressdb/iso29481_3/code.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace expressdb::idm {
namespace {

using namespace iso29481_3;
using Meanings = std::initializer_list<std::pair<std::string_view, std::string_view>>;

/// By `Phase`, as Table 46 prints them.
constexpr std::array<std::string_view, 6> phase_letters{"IN", "BR", "DE", "PR", "MA", "DE"};

/// `Estimate cost` becomes `EstimateCost`, so that no item has a separator in it.
std::string as_one_word(std::string_view words) {
  std::string word;
  bool starts_word = false;
  for (const char c : words) {
    if (is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) > 0x7F) {
      word += std::exchange(starts_word, false) ? to_upper(c) : c;
    } else {
      starts_word = !word.empty();
    }
  }
  return word;
}

std::string type_of(Component component) {
  if (const auto map = component.as<BusinessContextMap>()) {
    const bool only_interaction = given(*map, &BusinessContextMap::process_maps).empty() &&
                                  !given(*map, &BusinessContextMap::interaction_maps).empty();
    return only_interaction ? "im" : "pm";
  }
  return component.as<Idm>() ? "idm" : component.as<UseCase>() ? "uc" : "er";
}

std::optional<UseCase> use_case_of(Component component) {
  Descent ascent;
  for (std::optional<Component> at = component; at; at = enclosing(*at)) {
    ascent.enter(*at, 0);
    if (const auto use_case = at->as<UseCase>()) {
      return use_case;
    }
    if (const auto whole = at->as<Idm>()) {
      return given(*whole, &Idm::use_case);
    }
  }
  return std::nullopt;
}

void classify(Code& code, UseCase use_case) {
  if (const auto uses = given(use_case, &UseCase::uses); !uses.empty()) {
    code.use = as_one_word(given(uses.front(), &InformationUse::name));
  }
  std::set<Phase> phases;
  for (const auto& phase : given(use_case, &UseCase::standard_phases)) {
    if (const auto name = given(phase, &StandardProjectPhase::name)) {
      phases.insert(*name);
    }
  }
  if (!phases.empty()) {
    code.first_phase = phase_letters.at(static_cast<std::size_t>(*phases.begin()));
    code.last_phase = phase_letters.at(static_cast<std::size_t>(*phases.rbegin()));
  }
  if (const auto regions = given(use_case, &UseCase::regions); !regions.empty()) {
    code.region = to_upper(as_one_word(given(regions.front(), &Region::value)));
    if (code.region == "INT" || code.region == "INTERNATIONAL") {
      code.region = "INT";
    } else if (given(regions.front(), &Region::type) == RegionType::usr) {
      code.region = "USR";
    }
  }
  code.language = to_upper(as_one_word(given(use_case, &UseCase::language)));
}

std::string name_of(Author author) {
  if (const auto persons = given(author, &Author::persons); !persons.empty()) {
    const std::string last_name = persons.front().last_name().value_or("");
    return last_name.empty() ? given(persons.front(), &Person::first_name) : last_name;
  }
  const auto organizations = given(author, &Author::organizations);
  return organizations.empty() ? "" : given(organizations.front(), &Organization::name);
}

std::string leading_name(Authoring authoring) {
  if (const auto committees = given(authoring, &Authoring::committees); !committees.empty()) {
    const auto leaders = given(committees.front(), &Committee::leaders);
    return leaders.empty() ? given(committees.front(), &Committee::name) : name_of(leaders.front());
  }
  const auto authors = given(authoring, &Authoring::authors);
  return authors.empty() ? "" : name_of(authors.front());
}

bool has_digits_as(std::string_view text, std::string_view pattern) {
  return std::ranges::equal(
      text, pattern, [](char c, char wanted) { return wanted == '#' ? is_digit(c) : c == wanted; });
}

std::string initial_date(Authoring authoring) {
  std::set<std::string> dates;
  for (const auto& entry : given(authoring, &Authoring::change_logs)) {
    const std::string date = given(entry, &ChangeLog::change_date_time).substr(0, 10);
    if (has_digits_as(date, "####-##-##")) {
      dates.insert(date);
    }
  }
  return dates.empty() ? "" : *dates.begin();
}

std::string meaning_in(Meanings meanings, std::string_view value) {
  for (const auto& [letters, meaning] : meanings) {
    if (equal_ignoring_case(letters, value)) {
      return std::string(meaning);
    }
  }
  return {};
}

std::string type_meaning(std::string_view type) {
  return meaning_in({{"idm", "information delivery manual"},
                     {"uc", "use case"},
                     {"er", "exchange requirement"},
                     {"pm", "process map"},
                     {"im", "interaction map"},
                     {"tm", "transaction map"}},
                    type);
}

std::string listed_meaning(Meanings meanings, std::string_view value) {
  const std::string meaning = meaning_in(meanings, value);
  return meaning.empty() ? "not in Table 46" : meaning;
}

/// DE is both design and demolition. A first phase is not after the last, which often decides.
std::string phase_meaning(const Code& code, bool is_first) {
  const std::string own = to_upper(is_first ? code.first_phase : code.last_phase);
  const std::string other = to_upper(is_first ? code.last_phase : code.first_phase);
  const bool other_is_between = other == "PR" || other == "MA" || other == "MT";
  const std::string_view shared = !other_is_between ? "design or demolition"
                                  : is_first        ? "design"
                                                    : "demolition";
  return listed_meaning({{"IN", "inception"},
                         {"BR", "brief"},
                         {"DE", shared},
                         {"PR", "production"},
                         {"MA", "maintenance"},
                         {"DS", "design, as some editors write it"},
                         {"MT", "maintenance, as some editors write it"},
                         {"DM", "demolition, as some editors write it"}},
                        own);
}

} // namespace

Code code_of(Component component) {
  Code code{.type = type_of(component)};
  if (const auto use_case = use_case_of(component)) {
    classify(code, *use_case);
  }
  if (const auto authoring = given(component, &Component::authoring)) {
    code.author = as_one_word(leading_name(*authoring));
    code.date = initial_date(*authoring);
  }
  const auto identity = given(component, &Component::spec_id);
  const std::string title = given(identity, &SpecId::short_title);
  // Titles are often named as ISO 29481-1 advises, `er_...`, which the code says already.
  code.title = as_one_word(title.substr(title.starts_with(code.type + '_') ? code.type.size() : 0));
  code.status = as_one_word(given(identity, &SpecId::document_status));
  return code;
}

std::string to_string(const Code& code) {
  return join(std::array{code.type, code.use, code.first_phase, code.last_phase, code.region,
                         code.language, code.author, code.date, code.title, code.status},
              "_");
}

Code parse_code(std::string_view text) {
  text = trim(text);
  const auto refusal = [&](std::string_view reason) {
    return InputError("idm-code",
                      fmt::format("'{}' is not an IDM code: {}", printable(text), reason));
  };
  const std::size_t type_size = text.find_first_of("_-");
  if (type_size == std::string_view::npos || type_meaning(text.substr(0, type_size)).empty()) {
    throw refusal("it does not begin with idm, uc, pm, im, tm or er and a '_'");
  }
  const char separator = text[type_size];
  std::vector<std::string> items;
  for (std::size_t start = 0; start <= text.size(); start += items.back().size() + 1) {
    const std::string_view rest = text.substr(start);
    const bool is_date = items.size() >= 7 && has_digits_as(rest.substr(0, 10), "####-##-##") &&
                         (rest.size() == 10 || rest[10] == separator);
    items.emplace_back(rest.substr(0, is_date ? 10 : rest.find(separator)));
  }
  if (items.size() < 9) {
    throw refusal(fmt::format("it has {}, and clause 11 has 10", counted(items.size(), "item")));
  }
  const auto is_date = [](const std::string& item) {
    return has_digits_as(item, "####-##-##") || has_digits_as(item, "########");
  };
  // Table 46 lists the title before the author; the text of the clause has it after the date.
  if (items.size() == 10 && !items[7].empty() && !is_date(items[7]) && is_date(items[8])) {
    std::rotate(items.begin() + 6, items.begin() + 7, items.begin() + 9);
  }
  if (!items[7].empty() && !is_date(items[7])) {
    throw refusal(fmt::format("its eighth item, '{}', is not a date", printable(items[7])));
  }
  const std::string title = join(std::span(items).subspan(8, items.size() - 9), {&separator, 1});
  return {items[0], items[1], items[2], items[3], items[4],
          items[5], items[6], items[7], title,    items.back()};
}

std::vector<CodeItem> explain(const Code& code) {
  const std::string region = meaning_in(
      {{"INT", "international"}, {"USR", "a region that the authors define"}}, code.region);
  std::vector<CodeItem> items{
      {"type", code.type, type_meaning(code.type)},
      {"use", code.use},
      {"first_phase", code.first_phase, phase_meaning(code, true)},
      {"last_phase", code.last_phase, phase_meaning(code, false)},
      {"region", code.region, region.empty() ? "an ISO 3166-1 code" : region},
      {"language", code.language, "an ISO 639-1 code"},
      {"author", code.author, "the leading author or the committee"},
      {"date", code.date, "of the first draft"},
      {"title", code.title},
      {"status", code.status,
       listed_meaning({{"NP", "new proposal"},
                       {"WD", "working draft"},
                       {"PUB", "publication"},
                       {"WDRL", "withdrawal"}},
                      code.status)}};
  for (CodeItem& item : items) {
    if (item.value.empty()) {
      item.meaning = "not given";
    }
  }
  return items;
}

} // namespace expressdb::idm
