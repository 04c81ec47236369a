#pragma once

#include "standards/iso29481_3/idmxml/layout.hpp"

#include <expressdb/runtime/database.hpp>
#include <expressdb/runtime/read_options.hpp>

#include <deque>
#include <map>

namespace expressdb::idm {

/// An instance on its way from idmXML into a model. Its number is its position plus 1.
struct Draft {
  EntityId entity = no_id;
  std::uint64_t line = 0;
  /// The draft it stands in, or 0.
  InstanceId parent = 0;
  /// The last draft that stands in it at any depth, or itself.
  InstanceId last = 0;
  /// By attribute. A single value is a list of one.
  std::map<std::string_view, std::vector<Value>> values{};
  /// Nothing if it is the standard one.
  std::optional<Node> layout{};
};

struct Drafts {
  std::deque<Draft> instances{};
  /// Each on its own, in the order of their lines.
  std::vector<Diagnostic> deviations{};
};

[[nodiscard]] Drafts read_drafts(Input input, const ReadOptions& options);

/// Makes a model of the instances and their layouts. `warnings` count for `options.strict`.
MutableModel store_drafts(Transaction& transaction, const std::string& model_name,
                          const std::string& file, std::deque<Draft> drafts,
                          const ReadOptions& options, Diagnostics warnings);

} // namespace expressdb::idm
