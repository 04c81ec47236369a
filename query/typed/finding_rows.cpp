#include <expressdb/query/typed_rows.hpp>

namespace expressdb {

report::TypedRows typed_rows(ValidationReport findings,
                             const std::vector<report::WantedColumn>& wanted) {
  using report::Cell;
  using report::ColumnKind;
  const std::vector<report::TypedColumn> columns{{"kind"},
                                                 {"rule"},
                                                 {"instance", {ColumnKind::integer}},
                                                 {"type"},
                                                 {"line", {ColumnKind::integer}},
                                                 {"message"},
                                                 {"rule_text"},
                                                 {"known_as"},
                                                 {"practice"},
                                                 {"evaluated", {ColumnKind::boolean}}};
  const auto all = std::make_shared<const ValidationReport>(std::move(findings));
  const auto row_at = [all](std::size_t at) -> report::Row {
    const bool is_evaluated = at < all->findings.size();
    const Finding& finding =
        is_evaluated ? all->findings[at] : all->not_evaluated[at - all->findings.size()];
    return {std::string(to_string(finding.kind)),
            finding.rule,
            finding.instance ? Cell(report::InstanceNumber{*finding.instance}) : Cell(),
            finding.instance ? Cell(finding.type) : Cell(),
            finding.line != 0 ? Cell(static_cast<std::int64_t>(finding.line)) : Cell(),
            finding.message,
            finding.rule_text,
            finding.known_as.empty() ? Cell() : Cell(finding.known_as),
            finding.practice.empty() ? Cell() : Cell(finding.practice),
            is_evaluated};
  };
  return report::typed_rows(columns, all->findings.size() + all->not_evaluated.size(), row_at,
                            wanted);
}

} // namespace expressdb
