#include "runtime/extract/selection.hpp"
#include "runtime/load/loader.hpp"
#include "runtime/model/model_state.hpp"
#include "runtime/model/model_use.hpp"

#include <expressdb/runtime/extract.hpp>

#include <algorithm>

namespace expressdb {
namespace {

void collect_references(std::string_view encoded, std::vector<InstanceId>& ids) {
  value_format::for_each_reference(encoded, [&](InstanceId id) { ids.push_back(id); });
}

FileHeader header_of_part(FileHeader header, const detail::Selection& selection) {
  std::erase_if(header.anchors, [&](const Anchor& anchor) {
    std::vector<InstanceId> ids;
    collect_references(anchor.value.view().encoded(), ids);
    for (const HeaderEntry& tag : anchor.tags) {
      collect_references(Value::list(tag.values).view().encoded(), ids);
    }
    return !std::ranges::all_of(ids, [&](InstanceId id) { return selection.has(id); });
  });
  // They sign the whole.
  header.signatures.clear();
  return header;
}

/// Passes records of one model to the loader of another.
class RecordCopier {
public:
  RecordCopier(Transaction& transaction, const std::string& model_name, Model source)
      : loader_(transaction, model_name, source.schema(), source.name(), {}),
        shapes_(source.shapes().size()) {}

  void add(const Record& record, std::uint64_t line) {
    const Shape*& shape = shapes_[record.shape->id];
    if (shape == nullptr) {
      shape = &loader_.shape(record.shape->parts, record.shape->is_complex);
    }
    batch_.values().buffer().append(record.values.encoded());
    batch_.add(record.id, *shape, line, record.text_id, record.section);
    if (batch_.is_full()) {
      loader_.store(batch_);
    }
  }
  MutableModel finish(FileHeader header) {
    loader_.store(batch_);
    return loader_.finish(std::move(header));
  }

private:
  Loader loader_;
  std::vector<const Shape*> shapes_;
  Batch batch_;
};

} // namespace

MutableModel extract(Transaction& transaction, const std::string& model_name, Model source,
                     std::span<const InstanceId> ids) {
  return extract_selection(transaction, model_name, detail::Selection(source, ids));
}

MutableModel detail::extract_selection(Transaction& transaction, const std::string& model_name,
                                       const Selection& selection) {
  const Model source = selection.model();
  std::optional<ModelVisit> visit(source.link());
  RecordCopier copier(transaction, model_name, source);
  ValueWriter buffer;
  for (const InstanceId id : selection.instances()) {
    copier.add(selection.record(id, buffer), 0);
  }
  FileHeader header = header_of_part(source.header(), selection);
  visit.reset();
  return copier.finish(std::move(header));
}

MutableModel copy_model(Transaction& transaction, const std::string& model_name, Model source) {
  std::optional<detail::ModelVisit> visit(source.link());
  RecordCopier copier(transaction, model_name, source);
  source.scan([&](const Record& record) { copier.add(record, record.line); });
  const InstanceId next_id = (*visit)->next_id;
  visit.reset();
  const MutableModel copy = copier.finish(source.header());
  copy.link().state().next_id = std::max(copy.next_id(), next_id);
  copy.link().state().properties = source.properties();
  for (const AttributeId indexed : source.indexed_attributes()) {
    const Attribute& attribute = source.schema()->attributes[indexed];
    copy.add_index(source.schema()->entities[attribute.owner].name, attribute.name);
  }
  return copy;
}

} // namespace expressdb
