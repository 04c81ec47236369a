#include "xml/pattern/pattern.hpp"

#include "core/text/text.hpp"
#include "xml/pattern/syntax.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <ranges>
#include <unordered_map>
#include <utility>

namespace expressdb::xml {

/// Thompson's automaton. The sets of states that texts have led to are remembered with the moves
/// between them, so that most characters cost one look-up.
class Pattern::Automaton {
public:
  Automaton(std::string_view text, Term whole) : text_(text), whole_(std::move(whole)) {
    entry_ = emit(whole_, accepting);
    visits_.resize(states_.size());
    std::ranges::transform(states_, std::back_inserter(tests_), &State::test);
    std::erase(tests_, nullptr);
    std::ranges::sort(tests_);
    tests_.erase(std::ranges::unique(tests_).begin(), tests_.end());
    columns_.fill(unsorted);
    forget();
  }

  bool matches(std::string_view text) {
    steps_ = 0;
    std::uint32_t at = start;
    while (!text.empty() && at != dead) {
      const auto byte = static_cast<unsigned char>(text.front());
      if (const std::uint32_t known = columns_[byte] < width ? table_[at][columns_[byte]] : unknown;
          known != unknown) {
        at = known;
        text.remove_prefix(1);
      } else {
        at = move(at, take_utf8(text).value_or(replacement_character));
      }
    }
    return !sets_[at]->empty() && sets_[at]->front() == accepting;
  }

private:
  using StateSet = std::vector<std::uint32_t>;
  /// With no test it reads nothing, and goes on to both.
  struct State {
    const CharacterTest* test = nullptr;
    std::uint32_t next = 0;
    std::uint32_t other = 0;
  };

  static constexpr std::uint32_t accepting = 0;
  // Numbers of sets.
  static constexpr std::uint32_t dead = 0;
  static constexpr std::uint32_t start = 1;
  static constexpr std::uint32_t unknown = UINT32_MAX;
  /// A row of the table is one cache line.
  static constexpr std::uint8_t width = 16;
  static constexpr std::uint8_t unsorted = width + 1;
  static constexpr std::size_t most_terms = 1'000'000;
  static constexpr std::size_t most_steps = 30'000'000;
  static constexpr std::size_t most_remembered = 2'000'000;

  std::uint32_t add(State state) {
    states_.push_back(state);
    return static_cast<std::uint32_t>(states_.size() - 1);
  }

  /// Gives the state from which the term is matched, and then `next`.
  std::uint32_t emit(const Term& term, std::uint32_t next) {
    if (++steps_ > most_terms) {
      refuse_pattern(text_, "is too large with its repeats written out; use smaller counts, or "
                            "minLength and maxLength");
    }
    std::uint32_t entry = next;
    switch (term.form) {
    case Term::Form::character: return add({&term.accepts, next});
    case Term::Form::sequence:
      for (const Term& part : std::views::reverse(term.parts)) {
        entry = emit(part, entry);
      }
      break;
    case Term::Form::choice:
      for (const Term& part : term.parts) {
        const std::uint32_t branch = emit(part, next);
        entry = &part == &term.parts.front() ? branch : add({nullptr, branch, entry});
      }
      break;
    case Term::Form::repeat:
      if (term.most == Term::unbounded) {
        entry = add({nullptr, next, next});
        const std::uint32_t body = emit(term.parts.front(), entry);
        states_[entry].other = body;
      }
      for (std::uint32_t copy = term.least; term.most != Term::unbounded && copy < term.most;
           ++copy) {
        entry = add({nullptr, emit(term.parts.front(), entry), next});
      }
      for (std::uint32_t copy = 0; copy < term.least; ++copy) {
        entry = emit(term.parts.front(), entry);
      }
    }
    return entry;
  }

  /// The number of the set of all that `pending` leads to without reading.
  std::uint32_t closure(StateSet pending) {
    StateSet reached;
    ++visit_;
    while (!pending.empty()) {
      const std::uint32_t id = pending.back();
      pending.pop_back();
      ++steps_;
      if (std::exchange(visits_[id], visit_) == visit_) {
        continue;
      }
      if (id == accepting || states_[id].test != nullptr) {
        reached.push_back(id);
      } else {
        pending.insert(pending.end(), {states_[id].next, states_[id].other});
      }
    }
    std::ranges::sort(reached);
    const auto [entry, is_new] = numbers_.try_emplace(std::move(reached), sets_.size());
    if (is_new) {
      sets_.push_back(&entry->first);
      table_.emplace_back().fill(unknown);
      remembered_ += entry->first.size();
    }
    return entry->second;
  }

  /// ASCII characters that no test tells apart share a column. `width` for one that has none.
  std::uint8_t column_of(char32_t c) {
    if (c < 0x80 && columns_[c] == unsorted) {
      std::vector<bool> answers;
      for (const CharacterTest* test : tests_) {
        answers.push_back((*test)(c));
      }
      const auto same = std::ranges::find(answers_by_column_, answers);
      columns_[c] = static_cast<std::uint8_t>(same - answers_by_column_.begin());
      if (same == answers_by_column_.end() && columns_[c] < width) {
        answers_by_column_.push_back(std::move(answers));
      }
    }
    return c < 0x80 ? columns_[c] : width;
  }

  std::uint32_t move(std::uint32_t from, char32_t c) {
    const std::uint8_t column = column_of(c);
    const std::uint64_t key = std::uint64_t{from} << 32 | c;
    if (const auto known = other_moves_.find(key); known != other_moves_.end()) {
      return known->second;
    }
    steps_ += sets_[from]->size();
    if (steps_ > most_steps) {
      refuse_pattern(text_, "takes too long to match; avoid a repeat within a repeat");
    }
    StateSet next;
    for (const std::uint32_t id : *sets_[from]) {
      if (id != accepting && (*states_[id].test)(c)) {
        next.push_back(states_[id].next);
      }
    }
    constexpr std::size_t size_of_move = 16;
    remembered_ += size_of_move;
    if (remembered_ > most_remembered) {
      forget();
      return closure(std::move(next));
    }
    const std::uint32_t to = closure(std::move(next));
    (column < width ? table_[from][column] : other_moves_[key]) = to;
    return to;
  }

  /// All but `dead` and `start`.
  void forget() {
    table_.clear();
    other_moves_.clear();
    sets_.clear();
    numbers_.clear();
    remembered_ = 0;
    closure({});
    closure({entry_});
  }

  std::string text_;
  Term whole_;
  std::vector<State> states_{State{}};
  std::uint32_t entry_ = accepting;
  std::size_t steps_ = 0;

  std::vector<std::uint64_t> visits_;
  std::uint64_t visit_ = 0;
  std::map<StateSet, std::uint32_t> numbers_;
  std::vector<const StateSet*> sets_;
  std::vector<const CharacterTest*> tests_;
  std::array<std::uint8_t, 256> columns_{};
  std::vector<std::vector<bool>> answers_by_column_;
  std::vector<std::array<std::uint32_t, width>> table_;
  std::unordered_map<std::uint64_t, std::uint32_t> other_moves_;
  std::size_t remembered_ = 0;
};

Pattern::Pattern(std::string_view text) {
  automaton_ = std::make_unique<Automaton>(text, parse_pattern(text, habits_));
}

Pattern::Pattern(Pattern&& other) noexcept = default;
Pattern& Pattern::operator=(Pattern&& other) noexcept = default;
Pattern::~Pattern() = default;

bool Pattern::matches(std::string_view text) {
  return automaton_->matches(text);
}

} // namespace expressdb::xml
