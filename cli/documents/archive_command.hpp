#pragma once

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

/// One that answers with rows, as a table, CSV or JSON.
class ArchiveQuestion : public ArchiveCommand {
protected:
  /// In JSON a cell is a text or null, or with `lists` an array of texts.
  using Cell = std::vector<std::string>;
  struct Answer {
    std::vector<std::string> headings{};
    std::vector<std::vector<Cell>> rows{};
    bool lists = false;

    void add(const std::vector<std::string>& row);
  };

  virtual void declare_question(Arguments& arguments) = 0;
  virtual Answer answer(Model model) = 0;

private:
  void declare_own(Arguments& arguments) final;
  Exit run_on(Model model, Console& console) final;

  std::string format_ = "table";
  bool json_ = false;
};

inline constexpr const char* document_id_help = "A document's id, alone or as DOMAIN:ID";

/// `chosen`, or else the name of the only IEC 82045-2 model; empty if there is none.
[[nodiscard]] std::string archive_model_name(const Snapshot& snapshot, const std::string& chosen);
/// The one with that id, or all if the name is empty.
[[nodiscard]] std::vector<iec82045::Document> documents_named(Model model, const std::string& name);
/// Today if the text is empty. Throws `UsageError` if it is no date.
[[nodiscard]] documents::Date date_argument(const std::string& text);

} // namespace expressdb::cli
