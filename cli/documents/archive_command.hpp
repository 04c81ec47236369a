#pragma once

#include "cli/common/row_output.hpp"
#include "cli/common/source.hpp"

#include <expressdb/iec82045/control.hpp>

namespace expressdb::cli {

/// A command that reads documents from a database, a data file or Annex B XML.
class ArchiveCommand : public Command {
public:
  void declare(Arguments& arguments) final;
  Exit run(Console& console) final;

protected:
  virtual void declare_own(Arguments& arguments) = 0;
  virtual Exit run_on(Model model, Console& console) = 0;

private:
  std::string path_;
  SourceOptions options_;
};

/// One that answers with rows.
class ArchiveQuestion : public ArchiveCommand {
protected:
  virtual void declare_question(Arguments& arguments) = 0;
  virtual Rows answer(Model model) = 0;

  /// Reported after the rows. An error among them means that the answer has gaps.
  Diagnostics remarks;

private:
  void declare_own(Arguments& arguments) final {
    declare_question(arguments);
    output_.declare(arguments);
  }
  Exit run_on(Model model, Console& console) final {
    output_.print(console, answer(model));
    console.flush();
    console.report(remarks);
    return remarks.has(Severity::error) ? Exit::wrong_input : Exit::done;
  }

  RowOutput output_;
};

inline constexpr const char* document_id_help = "A document's id, alone or as DOMAIN:ID";

/// `chosen`, or else the name of the only IEC 82045-2 model; empty if there is none.
[[nodiscard]] std::string archive_model_name(const Snapshot& snapshot, const std::string& chosen);
/// The one with that id, or all if the name is empty.
[[nodiscard]] std::vector<iec82045::Document> documents_named(Model model, const std::string& name);
/// Today if the text is empty. Throws `UsageError` if it is no date.
[[nodiscard]] documents::Date date_argument(const std::string& text);

} // namespace expressdb::cli
