#pragma once

#include <expressdb/report/rows.hpp>

namespace expressdb::report {

/// The writer of one format.
class Form {
public:
  Form(RowWriter::Sink sink, Layout wanted) : write(std::move(sink)), layout(std::move(wanted)) {}
  Form(const Form&) = delete;
  Form& operator=(const Form&) = delete;
  virtual ~Form() = default;

  virtual void add(const Row& row) = 0;
  virtual void finish() {}

  RowWriter::Sink write;
  Layout layout;
};

[[nodiscard]] std::string text_of(const Cell& cell);
[[nodiscard]] std::string json_of(const Cell& cell);

[[nodiscard]] std::unique_ptr<Form> text_form(Format format, RowWriter::Sink sink, Layout layout);
[[nodiscard]] std::unique_ptr<Form> xlsx_form(RowWriter::Sink sink, Layout layout);

} // namespace expressdb::report
