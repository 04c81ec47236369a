#include "core/text/text.hpp"
#include "standards/iso29481_2/conversations/content.hpp"
#include "standards/iso29481_2/conversations/draft_review.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <random>

namespace expressdb::interaction {
namespace {

[[noreturn]] void cannot_draft(std::string reason) {
  throw UsageError("cannot-draft", std::move(reason));
}

std::string chosen_id(const std::string& given, char initial) {
  if (given.empty()) {
    std::random_device random;
    return fmt::format("{}-{:08x}{:04x}", initial, random(), random() & 0xFFFF);
  }
  if (!xml::is_name(given)) {
    cannot_draft(fmt::format("'{}' cannot be an XML id", given));
  }
  return given;
}

Continuation choose_continuation(const Project& project, const DraftRequest& request) {
  std::optional<Obstacle> first_obstacle;
  std::optional<Continuation> chosen;
  Refs<Step> possible;
  Refs<Step> matching;
  for (const Continuation& next : project.continuations_of(request.transaction)) {
    const bool matches =
        (request.step.empty() || request.step == next.step->id ||
         request.step == next.step->message->id) &&
        (request.follows.empty() || (next.follows && next.follows->is_called(request.follows)));
    if (std::optional<Obstacle> obstacle = obstacle_to(next, project.version_for(next).people)) {
      first_obstacle = matches && !first_obstacle ? obstacle : first_obstacle;
      continue;
    }
    if (!lists(possible, next.step)) {
      possible.push_back(next.step);
    }
    if (matches && !lists(matching, next.step)) {
      matching.push_back(next.step);
      chosen = next;
    }
  }
  if (matching.size() > 1) {
    cannot_draft("several steps are possible; name one of " + quoted_ids(matching));
  }
  if (chosen) {
    return *chosen;
  }
  if (first_obstacle) {
    throw InputError(first_obstacle->code, first_obstacle->reason);
  }
  throw InputError("out-of-order",
                   possible.empty()
                       ? fmt::format("nothing can be sent in '{}'", request.transaction)
                       : fmt::format("that cannot be sent in '{}' now; possible: {}",
                                     request.transaction, quoted_ids(possible)));
}

class Drafter {
public:
  Drafter(const Project& project, const DraftRequest& request)
      : project_(project), request_(request), next_(choose_continuation(project, request)),
        version_(project.version_for(next_)), step_(*next_.step),
        review_(project, version_, request), message_id_(chosen_id(request.message_id, 'm')) {}

  std::string draft() {
    add_transaction();
    Item& message = add(version_.classes.of(*step_.message), message_id_);
    set_text(message, "initiatorToExecutor", step_.to_executor ? "true" : "false");
    const Thread* target = next_.target();
    if (const Entry* origin =
            target != nullptr ? target->messages.front()->follows : next_.follows) {
      set_text(message, "initiatingTransactionMessageID", origin->id);
    }
    if (next_.follows != nullptr) {
      EditingRules(version_.framework, step_)
          .take_over(message, project_.document_of(*next_.follows).items.at(next_.follows->id));
    }
    complete(message);
    for (const auto& [type, location] : request_.appendices) {
      attach(type, location);
    }
    for (const auto& [path, value] : request_.values) {
      const auto [slot, cell] = field_at(message, path);
      review_.check_value(path, *slot, value);
      cell->text = value;
    }
    for (std::size_t index = 0; index < appendices_.size(); ++index) {
      review_.settle_file(document_, *appendices_[index], request_.appendices[index].second);
    }
    review_.check_message(document_, message);
    return version_.write(document_);
  }

private:
  static void set_text(Item& item, std::string_view slot, std::string text) {
    if (Cell* cell = item.cell(slot)) {
      cell->text = std::move(text);
    }
  }

  static void set_link(Item& item, std::string_view slot, const std::string& id) {
    if (Cell* cell = item.cell(slot)) {
      cell->links = {{id}};
    }
  }

  Item& add(const Class& type, const std::string& id) {
    if (document_.find(id) != nullptr || project_.owner_of_id(id)) {
      cannot_draft(fmt::format("the id '{}' is taken", id));
    }
    return document_.put(Item(type, id));
  }

  Item& add_part(const Class& type) {
    return add(type, fmt::format("{}-{}", message_id_, ++parts_));
  }

  /// Copies a project-wide item and all that it refers to.
  std::string bring(const std::string& id) {
    for (std::vector waiting{id}; !waiting.empty();) {
      const Item& item = version_.people.known.items.at(waiting.back());
      waiting.pop_back();
      if (document_.find(item.id) == nullptr) {
        for (const Cell& cell : document_.put(item).cells) {
          for (const Link& link : cell.links) {
            waiting.push_back(link.id);
          }
        }
      }
    }
    return id;
  }

  [[nodiscard]] std::string party(const char* side, const std::string& given,
                                  const Definition* role) const {
    const std::vector<std::string> people = version_.people.in_role(role);
    if (people.empty() && given.empty()) {
      cannot_draft(fmt::format("nobody has the role '{}'; accept a project-specific message that "
                               "names someone",
                               role->id));
    }
    if (given.empty() ? people.size() > 1 : version_.people.role_of(given) != role) {
      cannot_draft(fmt::format("name the {}, who must have the role '{}': {}", side, role->id,
                               join(people, ", ")));
    }
    return given.empty() ? people.front() : given;
  }

  void add_transaction() {
    if (const Thread* target = next_.target()) {
      transaction_id_ = target->id;
      const Document first = project_.document_of(*target->messages.front());
      for (const Cell& cell : document_.put(first.items.at(target->id)).cells) {
        for (const Link& link : cell.links) {
          bring(link.id);
        }
      }
      return;
    }
    const TransactionType& type = *step_.transaction;
    transaction_id_ = chosen_id(request_.transaction_id, 't');
    Item& transaction = add(version_.classes.of(type), transaction_id_);
    set_link(transaction, "initiator",
             bring(next_.follows != nullptr && request_.initiator.empty()
                       ? version_.people.holder_of(next_.party())
                       : party("initiator", request_.initiator, type.initiator)));
    set_link(transaction, "executor", bring(party("executor", request_.executor, type.executor)));
    set_text(transaction, "number", std::to_string(project_.ledger.threads().size() + 1));
    complete(transaction);
  }

  void attach(const std::string& type_name, const std::string& location) {
    const Class* type = version_.classes.find(type_name);
    if (type == nullptr || type->kind != "Appendix") {
      cannot_draft(fmt::format("the framework has no AppendixType '{}'", type_name));
    }
    const std::filesystem::path file(location);
    Item& appendix = add_part(*type);
    set_text(appendix, "name", file.filename().string());
    set_text(appendix, "fileLocation", location);
    set_text(appendix, "fileType", file.has_extension() ? file.extension().string().substr(1) : "");
    complete(appendix);
    appendices_.push_back(&appendix);
  }

  /// Gives every required slot a value, and every empty table a blank row.
  void complete(Item& item) {
    for (std::size_t index = 0; index < item.cells.size(); ++index) {
      const Slot& slot = item.type->slots[index];
      Cell& cell = item.cells[index];
      if (slot.kind == SlotKind::rows && cell.rows.empty()) {
        const auto& element = slot.target->defined_by<ComplexElement>();
        const std::int64_t rows = std::max<std::int64_t>(element.min_rows, element.max_rows != 0);
        extend(cell, *slot.target, static_cast<std::size_t>(rows));
      } else if (slot.kind == SlotKind::text && !slot.optional && !cell.text) {
        cell.text = slot.element != nullptr ? "" : usual_text(item, slot);
      } else if (slot.kind == SlotKind::link && !slot.optional && cell.links.empty()) {
        cell.links = {{usual_target(*slot.target)}};
      }
    }
  }

  void extend(Cell& cell, const Class& type, std::size_t rows) {
    while (cell.rows.size() < rows) {
      if (++rows_ > most_rows) {
        cannot_draft(fmt::format("the message would have more than {} rows", most_rows));
      }
      complete(cell.rows.emplace_back(type, ""));
    }
  }

  static std::string usual_text(const Item& item, const Slot& slot) {
    if ((slot.name == "name" || slot.name == "description") && item.type->definition != nullptr) {
      return item.type->definition->title();
    }
    return slot.name == "identification" ? item.id : filler_for(slot);
  }

  std::string usual_target(const Class& base) {
    if (base.kind == "Message" || base.kind == "Transaction") {
      return base.kind == "Message" ? message_id_ : transaction_id_;
    }
    if (is_project_wide(base)) {
      const Refs<Item> known = version_.people.known.of_kind(base.kind);
      if (known.empty()) {
        cannot_draft(fmt::format("no {} is known; accept a project-specific message that has one",
                                 base.kind));
      }
      return bring(known.front()->id);
    }
    if (const Refs<Item> made = document_.of_kind(base.kind); !made.empty()) {
      return made.front()->id;
    }
    const Definition* definition = base.kind == "MessageInTransaction" ? &step_
                                   : base.kind == "Group"              ? step_.group
                                                                       : nullptr;
    Item& part = add_part(definition != nullptr ? version_.classes.of(*definition)
                                                : *base.candidates.front());
    complete(part);
    return part.id;
  }

  using Field = std::pair<const Slot*, Cell*>;

  /// A path within the message, or within an appendix that it may name first.
  Field field_at(Item& message, const std::string& path) {
    const std::string_view first = std::string_view(path).substr(0, path.find('/'));
    const bool has_parts = first.size() < path.size();
    const auto has_block = [&](const Item* item) {
      return item->cell(split_row(first).first) != nullptr;
    };
    std::vector<Field> found;
    if (!has_parts || has_block(&message)) {
      find_fields(message, path, path, found);
    }
    const bool in_message = !found.empty() || (has_parts && has_block(&message));
    std::map<const Class*, std::size_t> numbers;
    for (Item* appendix : in_message ? std::vector<Item*>() : appendices_) {
      const std::size_t number = ++numbers[appendix->type];
      const auto [type, wanted] = split_row(first);
      const bool is_named =
          appendix->text("name") == first ||
          (equal_ignoring_case(type, appendix->type->name) && (type == first || wanted == number));
      if (has_parts && is_named) {
        find_fields(*appendix, std::string_view(path).substr(first.size() + 1), path, found);
      } else if (!has_parts || has_block(appendix)) {
        find_fields(*appendix, path, path, found);
      }
    }
    if (found.size() != 1) {
      cannot_draft(
          fmt::format("'{}' names {} field of {}{}; write it as Block/Table[2]/Field{}", path,
                      found.empty() ? "no" : "more than one", message.type->name,
                      appendices_.empty() ? "" : " or its appendices",
                      appendices_.empty() ? "" : ", FileName/Field or AppendixType[2]/Field"));
    }
    return found.front();
  }

  /// `Block/Table[2]/Field`, or the name of a field of the item or of one of its blocks.
  void find_fields(Item& top, std::string_view rest, const std::string& path,
                   std::vector<Field>& found) {
    Item* item = &top;
    for (std::size_t slash = 0; (slash = rest.find('/')) != std::string_view::npos;) {
      item = &row_at(*item, rest.substr(0, slash), path);
      rest.remove_prefix(slash + 1);
    }
    const std::size_t before = found.size();
    const auto look_in = [&](Item& holder) {
      if (Cell* cell = holder.cell(rest); cell && slot_of(holder, *cell).kind == SlotKind::text) {
        found.emplace_back(&slot_of(holder, *cell), cell);
      }
    };
    look_in(*item);
    if (found.size() == before && item == &top) {
      for (Cell& block : top.cells) {
        std::ranges::for_each(block.rows, look_in);
      }
    }
  }

  static const Slot& slot_of(const Item& item, const Cell& cell) {
    return item.type->slots[&cell - item.cells.data()];
  }

  /// `Table[2]` as its name and number, which is 1 if there is none and 0 if it is ill-formed.
  static std::pair<std::string_view, std::size_t> split_row(std::string_view part) {
    const std::size_t bracket = std::min(part.find('['), part.size());
    std::size_t number = 1;
    if (bracket < part.size() &&
        std::string_view(std::from_chars(part.begin() + bracket + 1, part.end(), number).ptr,
                         part.end()) != "]") {
      number = 0;
    }
    return {part.substr(0, bracket), number};
  }

  Item& row_at(Item& item, std::string_view part, const std::string& path) {
    const auto [name, number] = split_row(part);
    Cell* cell = item.cell(name);
    if (cell == nullptr || slot_of(item, *cell).kind != SlotKind::rows || number == 0) {
      cannot_draft(fmt::format("'{}' in '{}' names no row of {}", part, path, item.type->name));
    }
    extend(*cell, *slot_of(item, *cell).target, number);
    return cell->rows[number - 1];
  }

  const Project& project_;
  const DraftRequest& request_;
  Continuation next_;
  const Version& version_;
  const Step& step_;
  DraftReview review_;
  std::string message_id_;
  std::string transaction_id_;
  Document document_;
  /// In the order of the request.
  std::vector<Item*> appendices_;
  std::size_t parts_ = 0;
  std::size_t rows_ = 0;
};

} // namespace

std::string Conversations::draft(const DraftRequest& request) const {
  return Drafter(*project_, request).draft();
}

} // namespace expressdb::interaction
