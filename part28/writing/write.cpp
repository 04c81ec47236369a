#include "core/io/output.hpp"
#include "core/system/parallel.hpp"
#include "part28/binding/header.hpp"
#include "part28/binding/published_names.hpp"
#include "part28/writing/instance_writer.hpp"
#include "runtime/model/model_use.hpp"

#include <fmt/core.h>

namespace expressdb::part28 {
namespace {

/// Of records; their XML is about ten times as large.
constexpr std::size_t written_piece_size = std::size_t{128} << 10;

struct Export {
  const WritePlan& plan;
  const WriteOptions& options;
  Output& output;
  Diagnostics& warnings;
  std::size_t depth = 1;
  std::vector<IdRange> ranges{};
  std::size_t taken = 0;
  std::size_t delivered = 0;
};

class ExportWorker final : public PipelineWorker {
public:
  explicit ExportWorker(Export& job) : job_(job), writer_(job.plan, job.depth) {}

  bool take() override {
    if (job_.taken == job_.ranges.size()) {
      return false;
    }
    range_ = job_.ranges[job_.taken++];
    return true;
  }
  void work() override {
    job_.plan.model.scan([this](const Record& record) { writer_.write(record); }, range_);
  }
  void deliver() override {
    job_.output.write(writer_.buffer().view());
    writer_.buffer().clear();
    job_.warnings.merge(std::exchange(writer_.warnings(), {}));
    if (job_.options.progress) {
      job_.options.progress(static_cast<double>(++job_.delivered) /
                            static_cast<double>(job_.ranges.size()));
    }
  }

private:
  Export& job_;
  InstanceWriter writer_;
  IdRange range_;
};

/// Opens the elements around the instances, and returns how many.
std::size_t open_document(xml::Writer& out, const Mapping& mapping, Model model) {
  const std::string& target = mapping.target_namespace();
  const std::string express = std::string(schema_urn) + mapping.schema().name;
  if (mapping.binding() == Binding::iso29481_2) {
    out.open(mapping.root(), {{"xmlns", target}});
    return 1;
  }
  if (mapping.binding() == Binding::ifcxml4) {
    out.open(mapping.root(), {{"xmlns", target},
                              {"xmlns:ifc", target},
                              {"xmlns:xsi", xml::instance_namespace},
                              {"express", express}});
    write_header(out.open("header"), model.header(), "");
    out.close();
    return 1;
  }
  out.open(
      "ex:iso_10303_28",
      {{"xmlns:ex", common_namespace}, {"xmlns:xsi", xml::instance_namespace}, {"version", "2.0"}});
  write_header(out.open("ex:iso_10303_28_header"), model.header(), "ex:");
  out.close();
  std::string id = "uos_1";
  while (model.find_by_text_id(id)) {
    id += '_';
  }
  out.open("uos", {{"xmlns", target}, {"id", id}, {"express", express}});
  return 2;
}

WriteOptions with_remembered_names(Model model, WriteOptions options) {
  const auto recall = [&](std::string& value, const char* key) {
    const auto found = model.properties().find(key);
    if (value.empty() && found != model.properties().end()) {
      value = found->second;
    }
  };
  if (options.binding.value_or(Binding::iso29481_2) == Binding::iso29481_2 &&
      options.configuration.empty() && model.properties().contains(root_property)) {
    options.binding = Binding::iso29481_2;
    recall(options.root, root_property);
    recall(options.target_namespace, namespace_property);
  }
  return options;
}

void write_document(Model model, Output& output, const std::filesystem::path& path,
                    const WriteOptions& options) {
  const detail::ModelVisit visit(model.link());
  if (!model.schema()) {
    throw UsageError("schema-needed",
                     fmt::format("XML names every attribute, so writing it needs the schema {}; "
                                 "give it with --schema",
                                 model.schema_name()));
  }
  Diagnostics unwanted;
  Diagnostics& warnings = options.diagnostics != nullptr ? *options.diagnostics : unwanted;
  const Mapping mapping(*model.schema(), with_remembered_names(model, options), path, warnings);
  warn_of_unwritten_header(model.header(), warnings);
  const WritePlan plan(model, mapping);
  xml::Writer envelope;
  Export job{.plan = plan,
             .options = options,
             .output = output,
             .warnings = warnings,
             .depth = open_document(envelope, mapping, model),
             .ranges = model.partition(written_piece_size)};
  envelope.begin_children();
  output.write(envelope.buffer().view());
  envelope.buffer().clear();
  run_pipeline([&] { return std::make_unique<ExportWorker>(job); });
  output.write(envelope.finish());
  output.commit();
}

} // namespace

void write(Model model, const std::filesystem::path& path, const WriteOptions& options) {
  write_document(model, *open_output(path), path, options);
}

void write(Model model, std::ostream& stream, const WriteOptions& options) {
  write_document(model, *open_output(stream), {}, options);
}

std::string to_text(Model model, const WriteOptions& options) {
  StringOutput output;
  write_document(model, output, {}, options);
  return std::move(output.text);
}

} // namespace expressdb::part28
