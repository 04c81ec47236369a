#pragma once

#include "cli/documents/archive_command.hpp"

#include <expressdb/iec82045/exchange.hpp>

namespace expressdb::cli {

/// A command that changes the documents of a database, in the name of someone.
class ChangeCommand : public Command {
public:
  void declare(Arguments& arguments) final;
  Exit run(Console& console) final;

protected:
  /// Calls `declare_database` in its place among the positional arguments.
  virtual void declare_own(Arguments& arguments) = 0;
  void declare_database(Arguments& arguments);
  virtual void change(MutableModel model, const documents::Act& act, Console& console) = 0;
  /// Once the change is stored. It prints `said`.
  virtual void report(Console& console);
  /// Whether the database and its model are made if they are not there.
  [[nodiscard]] virtual bool may_create() const { return false; }

  std::string said;
  Diagnostics warnings;

private:
  std::string path_;
  std::string model_;
  std::string by_;
  std::string on_;
};

/// One that changes one version: the newest, unless `--at` names another.
class VersionCommand : public ChangeCommand {
protected:
  using Version = Mutable<iec82045::DocumentVersion>;

  virtual void declare_change(Arguments& arguments) = 0;
  /// Returns what it did to the version.
  virtual std::string change_version(Version version, const documents::Act& act) = 0;
  /// Whether the released version is meant rather than the newest.
  [[nodiscard]] virtual bool prefers_released() const { return false; }

private:
  void declare_own(Arguments& arguments) final;
  void change(MutableModel model, const documents::Act& act, Console& console) final;

  std::string name_;
  std::string version_;
};

/// To whom versions go, and what for.
struct DispatchOptions {
  std::vector<std::string> recipients;
  std::string list;
  documents::Dispatch dispatch;

  void declare(Arguments& arguments);
  [[nodiscard]] documents::Dispatch resolved(MutableModel model) const;
};

/// The model that `--model` names or the only one of documents, or a new one called `documents`.
[[nodiscard]] MutableModel archive_for_writing(Transaction& transaction, const std::string& chosen);
/// The login name, unless a name is given.
[[nodiscard]] std::string actor_name(const std::string& given);

enum class Sign : std::uint8_t { first, last };

/// Of arguments of the form `NAME=VALUE`, cut at the first sign or at the last.
[[nodiscard]] std::map<std::string, std::string>
assignments_in(const std::vector<std::string>& arguments, Sign sign);
/// `A-100 version 2`.
[[nodiscard]] std::string version_label(iec82045::DocumentVersion version);
[[nodiscard]] std::string import_counts(const documents::ImportSummary& summary);

inline constexpr const char* party_help = "as NAME, ID or 'PERSON (ORGANIZATION)'";

} // namespace expressdb::cli
