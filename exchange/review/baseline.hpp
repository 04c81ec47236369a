#pragma once

#include <expressdb/exchange/review.hpp>

namespace expressdb {

struct Baseline::Reports {
  struct Report {
    /// Empty in a report of a release that wrote none.
    std::string source{};
    std::vector<Finding> findings{};
    std::vector<Finding> not_evaluated{};
  };

  /// Null if there is none of that source.
  [[nodiscard]] const Report* find(const std::string& source, bool is_one_of_many) const;

  std::vector<Report> all;
};

namespace reviewing {

/// For each finding, whether one of the earlier ones is the same. None of those counts twice.
[[nodiscard]] std::vector<bool> match_findings(const std::vector<Finding>& findings,
                                               const std::vector<Finding>& earlier);

} // namespace reviewing
} // namespace expressdb
