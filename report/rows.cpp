#include "core/io/output.hpp"
#include "core/text/text.hpp"
#include "report/form.hpp"
#include "report/json.hpp"

#include <utility>

namespace expressdb::report {
namespace {

std::unique_ptr<Form> form_for(Format format, RowWriter::Sink sink, Layout layout) {
  return format == Format::xlsx ? xlsx_form(std::move(sink), std::move(layout))
                                : text_form(format, std::move(sink), std::move(layout));
}

} // namespace

Format format_of(const std::filesystem::path& path) {
  const std::string extension = to_lower(unpacked_name(path).extension().string());
  return extension == ".csv"     ? Format::csv
         : extension == ".json"  ? Format::json
         : extension == ".jsonl" ? Format::jsonl
         : extension == ".xlsx"  ? Format::xlsx
                                 : Format::table;
}

Nested list_of(const std::vector<std::string>& texts, std::string_view separator) {
  return {join(texts, separator), Json::array({texts.begin(), texts.end()}).text()};
}

RowWriter::RowWriter(const std::filesystem::path& path, Format format, Layout layout)
    : format_(format) {
  const std::shared_ptr<Output> output = open_output(path);
  const auto pending = std::make_shared<std::string>();
  commit_ = [=] {
    output->write(*pending);
    output->commit();
  };
  const auto gather = [=](std::string_view bytes) {
    if (pending->append(bytes).size() >= std::size_t{1} << 16) {
      output->write(std::exchange(*pending, {}));
    }
  };
  form_ = form_for(format, gather, std::move(layout));
}

RowWriter::RowWriter(Sink sink, Format format, Layout layout)
    : format_(format), commit_([] {}), form_(form_for(format, std::move(sink), std::move(layout))) {
}

RowWriter::~RowWriter() = default;

void RowWriter::add(const Row& row) {
  if (!form_ || row.size() > form_->layout.columns.size()) {
    throw UsageError("usage", form_ ? "a row has more cells than there are columns"
                                    : "a row was added after the last");
  }
  form_->add(row);
}

void RowWriter::finish() {
  if (const std::unique_ptr<Form> form = std::move(form_)) {
    form->finish();
    commit_();
  }
}

} // namespace expressdb::report
