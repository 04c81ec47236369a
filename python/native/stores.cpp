// Opening files and databases, transactions, and saving.
#include "core/system/cancellation.hpp"
#include "exchange/recognition.hpp"
#include "python/native/long_call.hpp"
#include "python/native/reading.hpp"
#include "python/native/rows.hpp"
#include "python/native/store.hpp"
#include "runtime/model/transaction_state.hpp"
#include "standards/ifc/geometry.hpp"

#include <expressdb/express/library.hpp>
#include <expressdb/runtime/extract.hpp>
#include <expressdb/runtime/validation.hpp>

#include <fstream>
#include <thread>

namespace expressdb::python {
namespace {

namespace fs = std::filesystem;

struct DatabaseHandle {
  std::shared_ptr<Store> store;
  /// Stands for the `with` block whose transaction the store has.
  nb::object writer{};

  /// So that no thread begins another query in it.
  [[nodiscard]] std::shared_ptr<Transaction> take_transaction() {
    writer.reset();
    std::shared_ptr<Transaction> transaction = store->transaction();
    store->use(nullptr);
    return transaction;
  }
};

std::pair<ModelHandle, std::string> load_document(const Reading& reading) {
  Diagnostics warnings;
  std::optional<Document> document;
  long_call([&] {
    reading.with_input(warnings, [&](Input input, const ReadOptions& options) {
      document = load(std::move(input), options);
    });
  });
  return {handle_of(std::move(*document)), diagnostics_json(warnings)};
}

/// Reads no further than the choice takes.
std::optional<SchemaHandle> schema_of_file(Reading reading) {
  struct Chosen {
    SchemaPtr schema;
  };
  const SchemaResolver resolver =
      reading.options.resolver ? reading.options.resolver : express::SchemaLibrary().resolver();
  reading.options.resolver = [&](const SchemaRequest& request, Diagnostics& notes) -> SchemaPtr {
    throw Chosen{resolver(request, notes)};
  };
  SchemaPtr schema;
  long_call([&] {
    Diagnostics ignored;
    try {
      reading.with_input(ignored, [&](Input input, const ReadOptions& options) {
        schema = load(std::move(input), options).model().schema();
      });
    } catch (const Chosen& chosen) {
      schema = chosen.schema;
    }
  });
  return schema ? std::optional(SchemaHandle{schema}) : std::nullopt;
}

std::string save_model(ModelHandle& handle, const fs::path& path, std::optional<int> format,
                       bool is_for_stream) {
  const HeldModel held = handle.hold();
  const std::shared_ptr<const Document> document = handle.store().document();
  Diagnostics warnings;
  SaveOptions options{.diagnostics = &warnings};
  if (format) {
    options.format =
        static_cast<FileFormat>(std::clamp(*format, 0, static_cast<int>(FileFormat::iec82045_2)));
  }
  long_call([&] {
    if (document && is_for_stream) {
      std::ofstream stream(path, std::ios::binary);
      document->save(stream, options);
    } else {
      document ? document->save(path, options) : save(held.model, path, options);
    }
  });
  return diagnostics_json(warnings);
}

/// False if another writer is at work. Python waits, so that nothing here has to.
bool begin_writing(DatabaseHandle& handle, nb::handle writer) {
  struct Busy {};
  if (handle.store->is_writing()) {
    return false;
  }
  const Database database = handle.store->database();
  try {
    auto transaction = long_call(
        [&] { return std::make_shared<Transaction>(database.write([] { throw Busy(); })); });
    static_cast<void>(handle.store->database());
    handle.store->use(std::move(transaction));
    handle.writer = nb::borrow(writer);
    return true;
  } catch (const Busy&) {
    return false;
  }
}

/// Other threads may be in the middle of a query.
void when_idle(const std::function<void()>& step) {
  for (;; throw_if_cancelled()) {
    try {
      return step();
    } catch (const UsageError& error) {
      if (error.code() != "transaction-in-use") {
        throw;
      }
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

/// Gives the findings that kept it from being stored, if any, in words and as rows.
std::optional<std::pair<std::string, Rows>> commit(DatabaseHandle& handle, bool validates) {
  const std::shared_ptr<Transaction> transaction = handle.take_transaction();
  std::optional<std::pair<std::string, Rows>> findings;
  long_call([&] {
    if (validates) {
      validate_on_commit(*transaction);
    }
    try {
      when_idle([&] { transaction->commit(); });
    } catch (const ValidationError& error) {
      findings.emplace(error.what(), finding_rows(error.report()));
    } catch (const Cancelled&) {
      transaction->state().end();
      throw;
    }
  });
  if (!handle.store->is_writing()) {
    handle.store->use(nullptr);
  }
  return findings;
}

void roll_back(DatabaseHandle& handle, nb::handle writer) {
  if (handle.writer.is(writer) && handle.store->is_writing()) {
    handle.take_transaction()->state().end();
  }
}

void change_models(const DatabaseHandle& handle, const std::function<void(Transaction&)>& change) {
  const std::shared_ptr<Transaction> transaction = handle.store->transaction();
  try {
    long_call([&] { change(*transaction); });
  } catch (...) {
    // It may have been done all the same, just as Ctrl-C came.
    handle.store->forget_models();
    throw;
  }
  handle.store->forget_models();
}

void bind_databases(nb::module_& module) {
  using Handle = const DatabaseHandle&;
  nb::class_<DatabaseHandle>(module, "Database")
      .def("model_names", [](Handle self) { return self.store->snapshot()->model_names(); })
      .def("model",
           [](Handle self, const std::string& name) {
             return ModelHandle(self.store, self.store->snapshot()->model(name).name());
           })
      .def("begin", begin_writing)
      .def("commit", commit)
      .def("roll_back", roll_back)
      .def("refresh",
           [](Handle self) {
             if (!self.store->is_writing()) {
               self.store->use(nullptr);
             }
           })
      .def("close", [](Handle self) { self.store->close(); })
      .def("import_file",
           [](Handle self, std::string name, Reading reading, bool replaces) {
             Diagnostics warnings;
             reading.options.replace = replaces;
             change_models(self, [&](Transaction& transaction) {
               reading.with_input(warnings, [&](Input input, const ReadOptions& options) {
                 name = name.empty() ? model_name_for(input.name()) : name;
                 import_model(transaction, name, std::move(input), options);
               });
             });
             return std::pair(name, diagnostics_json(warnings));
           })
      .def("create_model",
           [](Handle self, const std::string& name, const SchemaHandle& schema) {
             self.store->transaction()->create_model(name, schema.schema);
           })
      .def("copy_model",
           [](Handle self, const std::string& name, ModelHandle& source) {
             const HeldModel held = source.hold();
             change_models(self, [&](Transaction& transaction) {
               copy_model(transaction, name, held.model);
             });
           })
      .def("drop_model",
           [](Handle self, const std::string& name) {
             change_models(self, [&](Transaction& transaction) { transaction.drop_model(name); });
           })
      .def("verify",
           [](Handle self) {
             Diagnostics faults;
             for (Diagnostic& fault :
                  long_call([database = self.store->database()] { return database.verify(); })) {
               faults.add(std::move(fault));
             }
             return diagnostics_json(faults);
           })
      .def("backup", [](Handle self, const fs::path& target, bool replaces) {
        long_call([&, database = self.store->database()] {
          database.backup(target, replaces ? Overwrite::database : Overwrite::plain_file);
        });
      });
  module.def("is_database", [](const fs::path& path) { return Database::recognises(path); });
  module.def("open_database", [](const fs::path& path, bool creates) {
    const OpenMode mode = creates ? OpenMode::create_if_missing : OpenMode::existing;
    return DatabaseHandle{
        std::make_shared<Store>(long_call([&] { return Database::open(path, mode); }))};
  });
}

} // namespace

void Reading::with_input(Diagnostics& warnings,
                         const std::function<void(Input, const ReadOptions&)>& read) const {
  ReadOptions reporting = options;
  reporting.diagnostics = &warnings;
  if (name.empty()) {
    return read(Input(path), reporting);
  }
  std::ifstream stream(path, std::ios::binary);
  read(Input(stream, name), reporting);
}

void bind_stores(nb::module_& module) {
  bind_opaque<Reading>(module, "Reading");
  module.def("reading", [](fs::path path, std::string name, std::optional<SchemaHandle> schema,
                           std::optional<ResolverHandle> resolver, std::string encoding,
                           bool is_strict, bool recovers,
                           std::optional<std::string> only_for_properties_of) {
    Reading reading{std::move(path),
                    std::move(name),
                    {.strict = is_strict, .recover = recovers, .encoding = std::move(encoding)}};
    reading.options.schema = schema ? schema->schema : nullptr;
    reading.options.resolver = resolver ? resolver->resolver : nullptr;
    if (only_for_properties_of && !is_strict) {
      reading.options.skips = ifc::geometry_except(*only_for_properties_of);
    }
    return reading;
  });
  bind_opaque<ModelHandle>(module, "Model", nb::dynamic_attr());
  module.def("load", load_document);
  module.def("schema_of", schema_of_file);
  module.def("new_model",
             [](const SchemaHandle& schema) { return handle_of(Document(schema.schema)); });
  module.def("save", save_model);
  module.def("close", [](const ModelHandle& handle) { handle.store().close(); });
  module.def("prepare_stores_for_fork", Store::prepare_for_fork);
  module.def("disown_databases", Store::disown_databases);
  bind_databases(module);
}

} // namespace expressdb::python
