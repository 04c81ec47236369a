#include "core/io/output.hpp"
#include "core/system/parallel.hpp"
#include "runtime/model/model_use.hpp"
#include "runtime/model/record_text.hpp"

#include <expressdb/part21/part21.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::part21 {
namespace {

constexpr std::size_t written_range_size = std::size_t{256} << 10;

void append_value(ByteBuffer& out, const Value& value) {
  append_values(out, ValueSequence(value.view().encoded()), StringStyle::escaped);
}

void append_parameters(ByteBuffer& out, const std::vector<Value>& values) {
  out.append('(');
  for (const Value& value : values) {
    out.append(&value == values.data() ? "" : ",");
    append_value(out, value);
  }
  out.append(')');
}

/// With the three entries that every file must have.
std::vector<HeaderEntry> header_entries_of(Model model) {
  const FileHeader& header = model.header();
  std::vector<HeaderEntry> entries = header.entries;
  const FileHeader standard = FileHeader::for_schema(model.schema_name());
  for (std::size_t position = 0; position < standard.entries.size(); ++position) {
    if (header.find(standard.entries[position].name) == nullptr) {
      entries.insert(entries.begin() + static_cast<std::ptrdiff_t>(position),
                     standard.entries[position]);
    }
  }
  return entries;
}

void write_prologue(Model model, Output& output) {
  const FileHeader& header = model.header();
  ByteBuffer out;
  out.append("ISO-10303-21;\nHEADER;\n");
  for (const HeaderEntry& entry : header_entries_of(model)) {
    out.append(entry.name);
    append_parameters(out, entry.values);
    out.append(";\n");
  }
  out.append(header.anchors.empty() ? "" : "ENDSEC;\nANCHOR;\n");
  for (const Anchor& anchor : header.anchors) {
    out.append(fmt::format("<{}>=", anchor.name));
    append_value(out, anchor.value);
    for (const HeaderEntry& tag : anchor.tags) {
      out.append(fmt::format("{{{}:", tag.name));
      append_value(out, tag.values.empty() ? Value() : tag.values.front());
      out.append('}');
    }
    out.append(";\n");
  }
  out.append(header.references.empty() ? "" : "ENDSEC;\nREFERENCE;\n");
  for (const ExternalReference& reference : header.references) {
    out.append(fmt::format("{}=<{}>;\n", reference.name, reference.uri));
  }
  out.append("ENDSEC;\n");
  output.write(out.view());
}

struct SectionWriting {
  Model model;
  const WriteOptions& options;
  Output& output;
  std::vector<IdRange> ranges;
  std::size_t section_count;
  std::size_t section = 0;
  std::size_t taken = 0;
};

class WriteWorker final : public PipelineWorker {
public:
  explicit WriteWorker(SectionWriting& writing) : writing_(writing) {}

  bool take() override {
    position_ = writing_.taken++;
    return position_ < writing_.ranges.size();
  }
  void work() override {
    text_.clear();
    writing_.model.scan(
        [&](const Record& record) {
          // A record whose section the header no longer has goes to the last.
          if (std::min<std::size_t>(record.section, writing_.section_count - 1) ==
              writing_.section) {
            append_record(text_, record, StringStyle::escaped);
            text_.append('\n');
          }
        },
        writing_.ranges[position_]);
  }
  void deliver() override {
    writing_.output.write(text_.view());
    if (writing_.options.progress) {
      const std::size_t count = writing_.ranges.size();
      writing_.options.progress(static_cast<double>((writing_.section * count) + position_ + 1) /
                                static_cast<double>(writing_.section_count * count));
    }
  }

private:
  SectionWriting& writing_;
  std::size_t position_ = 0;
  ByteBuffer text_;
};

void write_to(Model model, Output& output, const WriteOptions& options) {
  const detail::ModelVisit visit(model.link());
  const FileHeader& header = model.header();
  if (!header.signatures.empty() && options.diagnostics != nullptr) {
    options.diagnostics->add({Severity::warning, "signature-dropped",
                              "the signature is left out: it holds only for the original's text"});
  }
  write_prologue(model, output);
  SectionWriting writing{model, options, output, model.partition(written_range_size),
                         std::max<std::size_t>(header.sections.size(), 1)};
  for (; writing.section < writing.section_count; ++writing.section) {
    ByteBuffer opening;
    opening.append("DATA");
    if (!header.sections.empty() && !header.sections[writing.section].empty()) {
      append_parameters(opening, header.sections[writing.section]);
    }
    opening.append(";\n");
    output.write(opening.view());
    writing.taken = 0;
    run_pipeline([&] { return std::make_unique<WriteWorker>(writing); }, WorkerWeight::light);
    output.write("ENDSEC;\n");
  }
  output.write("END-ISO-10303-21;\n");
  output.commit();
}

} // namespace

void write(Model model, const std::filesystem::path& path, const WriteOptions& options) {
  write_to(model, *open_output(path), options);
}

void write(Model model, std::ostream& stream, const WriteOptions& options) {
  write_to(model, *open_output(stream), options);
}

std::string to_text(Model model, const WriteOptions& options) {
  StringOutput output;
  write_to(model, output, options);
  return std::move(output.text);
}

} // namespace expressdb::part21
