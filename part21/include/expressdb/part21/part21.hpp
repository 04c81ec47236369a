#pragma once

#include <expressdb/core/input.hpp>
#include <expressdb/runtime/database.hpp>
#include <expressdb/runtime/read_options.hpp>

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

/// ISO 10303-21, the clear-text encoding: .stp, .step, .ifc, .p21.
namespace expressdb::part21 {

/// Reads a file as a new model, keeping its instance numbers. What does not fit the schema is
/// warned about and kept. If it throws, the transaction is as it was.
MutableModel read(Transaction& transaction, const std::string& model_name, Input input,
                  const ReadOptions& options = {});
MutableModel read(Transaction& transaction, const std::string& model_name, Input input,
                  SchemaPtr schema);

struct WriteOptions {
  /// Gets the warnings.
  Diagnostics* diagnostics = nullptr;
  /// Called now and then with a fraction from 0 to 1, from one thread at a time.
  std::function<void(double)> progress{};
};

/// Writes the instances in the order of their numbers. The file appears whole or not at all, packed
/// if its extension is .gz, .stpz, .zip or .ifczip. `-` is standard output.
void write(Model model, const std::filesystem::path& path, const WriteOptions& options = {});
void write(Model model, std::ostream& stream, const WriteOptions& options = {});
[[nodiscard]] std::string to_text(Model model, const WriteOptions& options = {});

} // namespace expressdb::part21
