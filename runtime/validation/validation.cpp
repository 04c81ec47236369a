#include "runtime/validation/header_check.hpp"
#include "runtime/validation/tasks.hpp"

#include <fmt/core.h>

namespace expressdb {
namespace validation {
namespace {

constexpr std::size_t bytes_per_task = std::size_t{32} << 10;
/// A thread that stays with neighbouring records finds more of what it has remembered.
constexpr std::uint64_t instances_per_longer_task = 100'000;
constexpr std::uint64_t longest_task = 32;

void add_syntax_findings(const Diagnostics& diagnostics, FindingLog& log) {
  for (const Diagnostic& diagnostic : diagnostics.all()) {
    if (diagnostic.severity != Severity::note && diagnostic.code.starts_with("syntax-")) {
      const std::string repeats =
          diagnostic.repeats == 0 ? "" : fmt::format(" (and {} more like it)", diagnostic.repeats);
      log.add({.kind = FindingKind::syntax,
               .rule = diagnostic.code,
               .line = diagnostic.place.line,
               .message = diagnostic.message + repeats});
    }
  }
}

} // namespace
} // namespace validation

ValidationReport validate(Model model, const ValidationOptions& options) {
  using namespace validation;
  Tasks tasks(model, options, [](const Algorithm&) { return true; });
  FindingLog log(options);
  if (options.reader_diagnostics != nullptr && asks_for(options, FindingKind::syntax)) {
    add_syntax_findings(*options.reader_diagnostics, log);
  }
  if (asks_for(options, FindingKind::header)) {
    check_header(model.header(), log);
  }
  const std::uint64_t length =
      std::min(1 + (model.size() / instances_per_longer_task), longest_task);
  for (const IdRange range : model.partition(bytes_per_task * length)) {
    tasks.add([=](Checker& checker) {
      model.scan(
          [&](const Record& record) {
            checker.instances.check(record);
            checker.sweep.check(record);
          },
          range);
    });
  }
  std::vector<bool> present(model.schema()->entities.size());
  for (const Shape* shape : model.shapes()) {
    mark_entities(*shape, present);
  }
  tasks.add_rules(present, nullptr);
  return tasks.run(std::move(log), model.size());
}

} // namespace expressdb
