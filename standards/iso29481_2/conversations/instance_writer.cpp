#include "standards/iso29481_2/conversations/instance_writer.hpp"

#include "standards/iso29481_2/conversations/participants.hpp"

namespace expressdb::interaction {
namespace {

class InstanceWriter {
public:
  InstanceWriter(MutableModel model, const Document& document)
      : model_(model), document_(document) {}

  void write(const Refs<Item>& news, const std::string& owner) {
    Refs<Item> to_fill;
    // Those with lasting ids go first, so that no made-up name can take one.
    for (const bool lasting : {true, false}) {
      for (const auto& [id, item] : document_.items) {
        if (lasting != has_lasting_id(item, owner)) {
          continue;
        }
        std::optional<MutableInstance> instance =
            lasting ? model_.find_by_text_id(id) : std::nullopt;
        if (!instance || lists(news, &item)) {
          to_fill.push_back(&item);
        }
        instances_.emplace(id,
                           instance ? *instance : create(item, lasting ? id : owner + "." + id));
      }
    }
    for (const Item* item : to_fill) {
      const MutableInstance instance = instances_.at(item->id);
      fill(instance, *item, item->type->kind == "Message" ? item->id : instance.text_id());
    }
  }

private:
  [[nodiscard]] bool has_lasting_id(const Item& item, const std::string& owner) const {
    const Item* message = document_.find(owner);
    return is_project_wide(*item.type) || &item == message ||
           (message != nullptr && item.id == message->link("transaction"));
  }

  MutableInstance create(const Item& item, const std::string& text_id) {
    const MutableInstance instance = model_.create(item.type->express_name);
    if (!model_.find_by_text_id(text_id)) {
      instance.set_text_id(text_id);
    }
    return instance;
  }

  void erase_rows(MutableInstance instance, const Slot& slot) {
    const Extent<Instance> rows = instance.follow_all(slot.express_name);
    instance.set(slot.express_name, {});
    for (const Instance row : rows) {
      for (const Slot& inner : slot.target->slots) {
        if (inner.kind == SlotKind::rows) {
          erase_rows(model_.at(row.id()), inner);
        }
      }
      model_.at(row.id()).erase(Referrers::detach);
    }
  }

  void fill(MutableInstance instance, const Item& item, const std::string& owner) {
    for (std::size_t index = 0; index < item.cells.size(); ++index) {
      const Slot& slot = item.type->slots[index];
      const Cell& cell = item.cells[index];
      if (slot.kind == SlotKind::rows) {
        erase_rows(instance, slot);
      }
      std::vector<Value> values;
      if (cell.text) {
        values.push_back(stored_value(*slot.type, *cell.text));
      }
      for (const Link& link : cell.links) {
        values.push_back(instances_.at(link.id));
      }
      for (const Item& row : cell.rows) {
        const MutableInstance stored = create(row, owner + "." + row.id);
        fill(stored, row, owner);
        values.push_back(stored);
      }
      const bool is_list = slot.kind == SlotKind::rows || slot.aggregate;
      instance.set(slot.express_name, values.empty() ? Value()
                                      : is_list      ? Value::list(values)
                                                     : values.front());
    }
  }

  MutableModel model_;
  const Document& document_;
  std::map<std::string, MutableInstance> instances_;
};

} // namespace

void write_instances(MutableModel model, const Document& document, const Refs<Item>& news,
                     const std::string& owner) {
  InstanceWriter(model, document).write(news, owner);
}

} // namespace expressdb::interaction
