#include "standards/iso29481_2/conversations/document.hpp"

#include "core/text/numbers.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>

#include <set>

namespace expressdb::interaction {
namespace {

class ItemReader {
public:
  ItemReader(const ClassTable& classes, Document& document)
      : classes_(classes), document_(document) {}

  void read(const xml::Node& root) {
    index(root);
    for (const bool rows : {false, true}) {
      // Rows that nothing holds are kept as items of their own.
      for (const xml::Node* element : in_order_) {
        if (class_of(*element).is_row() == rows && !held_.contains(element)) {
          document_.put(read_item(*element));
        }
      }
    }
  }

private:
  static std::string id_of(const xml::Node& element, std::string_view attribute) {
    return std::string(trim(element.attribute(attribute).value_or("")));
  }

  void index(const xml::Node& parent) {
    for (const xml::Node& element : parent.children) {
      if (const std::string id = id_of(element, "id"); !id.empty()) {
        if (!by_id_.emplace(id, &element).second) {
          document_.refuse("invalid-message", fmt::format("the id '{}' is used twice", id),
                           element.line);
        }
        in_order_.push_back(&element);
      }
      index(element);
    }
  }

  [[nodiscard]] const Class& class_of(const xml::Node& element) const {
    const std::string_view name = element.local_name();
    const bool is_reference = !element.attribute("id") && name.ends_with("Ref");
    const Class* found =
        classes_.find(std::string(name.substr(0, name.size() - (is_reference ? 3 : 0))));
    if (found == nullptr) {
      document_.refuse(
          "invalid-message",
          fmt::format("the interaction schema has no element {}", element.local_name()),
          element.line);
    }
    return *found;
  }

  Item read_item(const xml::Node& element) {
    Item item(class_of(element), id_of(element, "id"));
    item.line = element.line;
    auto child = element.children.begin();
    for (std::size_t index = 0; index < item.cells.size(); ++index) {
      const Slot& slot = item.type->slots[index];
      if (child != element.children.end() && child->local_name() == slot.name) {
        item.cells[index] = read_cell(slot, *child++);
      }
    }
    return item;
  }

  Cell read_cell(const Slot& slot, const xml::Node& element) {
    Cell cell;
    cell.line = element.line;
    if (slot.kind == SlotKind::text) {
      cell.text = slot.type->xsd == "string" ? element.text : std::string(trim(element.text));
      if (stored_value(*slot.type, *cell.text).is_unset()) {
        document_.refuse("invalid-message",
                         fmt::format("{} in {} is out of range", *cell.text, slot.name), cell.line);
      }
    }
    for (const xml::Node& member : element.children) {
      if (const Class& type = class_of(member); &type != slot.target && type.base != slot.target) {
        document_.refuse(
            "invalid-message",
            fmt::format("{} takes a {}, and {} is none", slot.name, slot.target->name, type.name),
            member.line);
      }
      const xml::Node& target = member.attribute("id") ? member : resolve(slot, member);
      if (slot.kind == SlotKind::link) {
        cell.links.push_back({id_of(target, "id"), &class_of(member)});
      } else if (++rows_ > most_rows) {
        document_.refuse("too-many-rows",
                         fmt::format("the message has more than {} rows", most_rows), member.line);
      } else {
        held_.insert(&target);
        cell.rows.push_back(read_item(target));
      }
    }
    return cell;
  }

  [[nodiscard]] const xml::Node& resolve(const Slot& slot, const xml::Node& member) const {
    const std::string id = id_of(member, "idref");
    const auto found = by_id_.find(id);
    if (found == by_id_.end()) {
      document_.refuse(
          "dangling-reference",
          fmt::format("{} refers to '{}', which the message does not hold", slot.name, id),
          member.line);
    }
    const Class& type = class_of(*found->second);
    if (&type != slot.target && type.base != slot.target) {
      document_.refuse("wrong-reference",
                       fmt::format("{} refers to '{}', which is a {} and no {}", slot.name, id,
                                   type.name, slot.target->name),
                       member.line);
    }
    return *found->second;
  }

  const ClassTable& classes_;
  Document& document_;
  std::map<std::string, const xml::Node*> by_id_;
  Refs<xml::Node> in_order_;
  std::set<const xml::Node*> held_;
  std::size_t rows_ = 0;
};

class ItemWriter {
public:
  explicit ItemWriter(const Document& document) : document_(document) {}

  std::string write(const std::string& root, const std::string& target_namespace) {
    out_.open(root, {{"xmlns", target_namespace}});
    for (const bool messages : {true, false}) {
      for (const auto& [id, item] : document_.items) {
        if ((item.type->kind == "Message") == messages) {
          write_item(item, id);
        }
      }
    }
    return out_.finish();
  }

private:
  /// Rows come from several messages, and so may their ids.
  std::string free_id(const Item& row) {
    std::string id = row.id;
    while (id.empty() || document_.items.contains(id) || !row_ids_.insert(id).second) {
      id = fmt::format("row{}", ++numbered_);
    }
    return id;
  }

  void write_item(const Item& item, const std::string& id) {
    out_.open(item.type->name, {{"id", id}});
    for (std::size_t index = 0; index < item.cells.size(); ++index) {
      const Slot& slot = item.type->slots[index];
      const Cell& cell = item.cells[index];
      if (cell.text) {
        out_.element(slot.name, *cell.text);
      } else if (!cell.links.empty() || !cell.rows.empty() || !slot.optional) {
        out_.open(slot.name);
        for (const Link& link : cell.links) {
          out_.empty(document_.items.at(link.id).type->name + "Ref", {{"idref", link.id}});
        }
        for (const Item& row : cell.rows) {
          write_item(row, free_id(row));
        }
        out_.close();
      }
    }
    out_.close();
  }

  const Document& document_;
  xml::Writer out_;
  std::set<std::string> row_ids_;
  std::size_t numbered_ = 0;
};

template <class Number>
Value parsed_number(std::string_view text) {
  text.remove_prefix(text.starts_with('+') ? 1 : 0);
  const std::optional<Number> number = parse_number<Number>(text);
  return number ? Value(*number) : Value();
}

} // namespace

const Cell* Item::cell(std::string_view name) const {
  for (std::size_t index = 0; index < cells.size(); ++index) {
    if (equal_ignoring_case(type->slots[index].name, name)) {
      return &cells[index];
    }
  }
  return nullptr;
}

Cell* Item::cell(std::string_view name) {
  return const_cast<Cell*>(std::as_const(*this).cell(name));
}

std::string Item::text(std::string_view name) const {
  const Cell* found = cell(name);
  return found != nullptr && found->text ? std::string(trim(*found->text)) : "";
}

std::string Item::link(std::string_view name) const {
  const Cell* found = cell(name);
  return found != nullptr && !found->links.empty() ? found->links.front().id : "";
}

std::uint64_t Item::line_of(std::string_view name) const {
  const Cell* found = cell(name);
  return found != nullptr && found->line != 0 ? found->line : line;
}

bool same_content(const Item& left, const Item& right) {
  if (left.type != right.type) {
    return false;
  }
  for (std::size_t index = 0; index < left.cells.size(); ++index) {
    const Cell& first = left.cells[index];
    const Cell& second = right.cells[index];
    const bool same_text =
        first.text && second.text
            ? xml::same_value(left.type->slots[index].type->xsd, *first.text, *second.text)
            : first.text == second.text;
    if (!same_text || !std::ranges::equal(first.links, second.links, {}, &Link::id, &Link::id) ||
        !std::ranges::equal(first.rows, second.rows, same_content)) {
      return false;
    }
  }
  return true;
}

const Item* Document::find(const std::string& id) const {
  const auto found = items.find(id);
  return found == items.end() ? nullptr : &found->second;
}

Refs<Item> Document::of_kind(std::string_view kind) const {
  Refs<Item> found;
  for (const auto& [id, item] : items) {
    if (item.type->kind == kind) {
      found.push_back(&item);
    }
  }
  return found;
}

const Item& Document::follow(const Item& item, std::string_view name) const {
  const Cell* cell = item.cell(name);
  if (cell == nullptr || cell->links.size() != 1) {
    refuse("invalid-message",
           fmt::format("{} '{}' must name exactly one {}", item.type->name, item.id, name),
           item.line_of(name));
  }
  return items.at(cell->links.front().id);
}

Item& Document::put(Item item) {
  const std::string id = item.id;
  return items.insert_or_assign(id, std::move(item)).first->second;
}

Diagnostic Document::problem(std::string code, std::string message, std::uint64_t line,
                             Severity severity) const {
  return {severity, std::move(code), std::move(message), {file, line}};
}

void Document::refuse(std::string code, std::string message, std::uint64_t line) const {
  throw InputError(problem(std::move(code), std::move(message), line));
}

Document read_items(const xml::Node& root, const ClassTable& classes, std::string file) {
  Document document{std::move(file), {}};
  ItemReader(classes, document).read(root);
  return document;
}

std::string write_items(const Document& document, const ClassTable& classes,
                        const std::string& target_namespace) {
  return ItemWriter(document).write(classes.root, target_namespace);
}

Value stored_value(const BaseType& type, std::string_view text) {
  if (type.express == "INTEGER") {
    return parsed_number<std::int64_t>(text);
  }
  if (type.express == "REAL") {
    return parsed_number<double>(text);
  }
  return type.express == "BOOLEAN" ? Value(text == "true" || text == "1") : Value(text);
}

} // namespace expressdb::interaction
