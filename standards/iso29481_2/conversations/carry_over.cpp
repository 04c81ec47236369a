#include "standards/iso29481_2/conversations/carry_over.hpp"

#include "standards/iso29481_2/conversations/instance_writer.hpp"
#include "standards/iso29481_2/conversations/values.hpp"

#include <fmt/core.h>

namespace expressdb::interaction {
namespace {

/// Puts project-wide items into the classes of another version, by their names.
class Translator {
public:
  explicit Translator(const Version& version) : version_(version), checker_(version.classes) {}

  /// With all that the version knows already.
  Document translate(const Document& people) {
    const Document& known = version_.people.known;
    Document carried;
    for (const auto& [id, item] : people.items) {
      const Class* type = version_.classes.find(item.type->name);
      const Item* before = known.find(id);
      if (type == nullptr || type->kind != item.type->kind ||
          (before != nullptr && before->type != type)) {
        continue;
      }
      Item translated = before != nullptr ? *before : Item(*type, id);
      if (fill(translated, item)) {
        carried.put(std::move(translated));
      }
    }
    const auto leads_nowhere = [&](const auto& named) {
      return std::ranges::any_of(named.second.cells, [&](const Cell& cell) {
        return std::ranges::any_of(cell.links, [&](const Link& link) {
          return carried.find(link.id) == nullptr && known.find(link.id) == nullptr;
        });
      });
    };
    for (bool dropped = true; dropped;) {
      dropped = std::erase_if(carried.items, leads_nowhere) != 0;
    }
    carried.items.insert(known.items.begin(), known.items.end());
    return carried;
  }

private:
  /// What the source cannot give stays as it is. False if something required is then missing.
  bool fill(Item& item, const Item& source) {
    item.line = 0;
    for (std::size_t index = 0; index < item.cells.size(); ++index) {
      const Slot& slot = item.type->slots[index];
      Cell& cell = item.cells[index];
      cell.line = 0;
      if (const Cell* given = source.cell(slot.name)) {
        copy(cell, slot, *given);
      }
      if (slot.kind == SlotKind::text && slot.element == nullptr && !slot.optional && !cell.text) {
        cell.text = filler_for(slot);
      }
      if (!slot.optional && !cell.text && cell.links.empty()) {
        return false;
      }
    }
    return true;
  }

  void copy(Cell& cell, const Slot& slot, const Cell& given) {
    if (slot.kind == SlotKind::link) {
      cell.links = given.links;
    } else if (slot.kind == SlotKind::rows) {
      std::vector<Item> rows;
      if (std::ranges::all_of(given.rows, [&](const Item& row) {
            return fill(rows.emplace_back(*slot.target, row.id), row);
          })) {
        cell.rows = std::move(rows);
      }
    } else if (given.text ? checker_.fault(slot, *given.text).empty() : slot.optional) {
      cell.text = given.text;
    }
  }

  const Version& version_;
  ValueChecker checker_;
};

} // namespace

PeopleUpdate plan_update(const Participants& people, Version& version, const std::string& file) {
  Document carried = Translator(version).translate(people.known);
  carried.file = file;
  Diagnostics unheard;
  const Refs<Item> news = version.people.news_in(carried, true, unheard);
  PeopleUpdate update{&version, version.people};
  update.people.learn(news);
  update.people.settled = people.settled;
  for (const Item* item : news) {
    update.news.push_back(item->id);
  }
  return update;
}

void apply_update(MutableModel journal, PeopleUpdate update) {
  Version& version = *update.version;
  version.people = std::move(update.people);
  Refs<Item> news;
  for (const std::string& id : update.news) {
    news.push_back(version.people.known.find(id));
  }
  if (!news.empty()) {
    write_instances(writable(version.messages), version.people.known, news, {});
    write_people(journal, version);
  }
}

void carry_people_over(MutableModel journal, const Version& previous, Version& version,
                       Diagnostics& warnings) {
  apply_update(journal, plan_update(previous.people, version, {}));
  Refs<Item> left = previous.people.known.of_kind("PersonInRole");
  std::erase_if(left, [&](const Item* person) { return version.people.known.find(person->id); });
  if (!left.empty()) {
    warnings.add({.severity = Severity::warning,
                  .code = "people-left-behind",
                  .message = fmt::format("the new version lacks the role, person type or "
                                         "organisation type of {}",
                                         quoted_ids(left)),
                  .notes = {{.message = "they go on in running transactions; name them for new "
                                        "ones in a project-specific message of the new version"}}});
  }
}

} // namespace expressdb::interaction
