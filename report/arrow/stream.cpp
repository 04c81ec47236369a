#include <expressdb/core/diagnostics.hpp>
#include <expressdb/report/arrow.hpp>

#include <array>
#include <cerrno>
#include <deque>

namespace expressdb::report {
namespace {

/// What an `ArrowSchema` or `ArrowArray` owns. A reader may take a child away, and release it
/// later.
template <class Node>
struct Exported {
  Exported() = default;
  Exported(const Exported&) = delete;
  Exported& operator=(const Exported&) = delete;
  ~Exported() {
    for (Node& child : children) {
      if (child.release != nullptr) {
        child.release(&child);
      }
    }
  }

  Node& add_child() { return *addresses.emplace_back(&children.emplace_back()); }

  static void hand_over(std::unique_ptr<Exported> owned, Node& node) {
    node.n_children = std::ssize(owned->addresses);
    node.children = owned->addresses.data();
    node.private_data = owned.release();
    node.release = [](Node* released) {
      delete static_cast<Exported*>(released->private_data);
      released->release = nullptr;
    };
  }

  std::deque<Node> children;
  std::vector<Node*> addresses;
  std::string name;
  std::vector<const void*> buffers;
  std::shared_ptr<ColumnValues> values;
};

void export_field(const TypedColumn& column, ArrowSchema& out) {
  constexpr std::array formats{"b", "l", "g", "u"};
  const ColumnType type = column.type;
  auto owned = std::make_unique<Exported<ArrowSchema>>();
  owned->name = column.name;
  if (type.list_depth != 0) {
    export_field({"item", {type.kind, type.list_depth - 1}}, owned->add_child());
  }
  out = {};
  out.format = type.list_depth != 0 ? "+l" : formats[static_cast<std::size_t>(type.kind)];
  out.name = owned->name.c_str();
  out.flags = ARROW_FLAG_NULLABLE;
  Exported<ArrowSchema>::hand_over(std::move(owned), out);
}

void export_fields(const std::vector<TypedColumn>& columns, ArrowSchema& out) {
  auto owned = std::make_unique<Exported<ArrowSchema>>();
  for (const TypedColumn& column : columns) {
    export_field(column, owned->add_child());
  }
  out = {};
  out.format = "+s";
  out.name = "";
  Exported<ArrowSchema>::hand_over(std::move(owned), out);
}

void hand_over_array(std::unique_ptr<Exported<ArrowArray>> owned, std::size_t length,
                     std::size_t null_count, ArrowArray& out) {
  out = {};
  out.length = static_cast<std::int64_t>(length);
  out.null_count = static_cast<std::int64_t>(null_count);
  out.n_buffers = std::ssize(owned->buffers);
  out.buffers = owned->buffers.data();
  Exported<ArrowArray>::hand_over(std::move(owned), out);
}

void export_values(const std::shared_ptr<ColumnValues>& values, ArrowArray& out) {
  auto owned = std::make_unique<Exported<ArrowArray>>();
  owned->values = values;
  owned->buffers = values->buffers();
  if (values->type().list_depth != 0) {
    export_values({values, &values->elements()}, owned->add_child());
  }
  hand_over_array(std::move(owned), values->size(), values->null_count(), out);
}

void export_batch(RowBatch batch, ArrowArray& out) {
  const std::size_t length = batch.front().size();
  auto owned = std::make_unique<Exported<ArrowArray>>();
  owned->buffers = {nullptr};
  for (ColumnValues& column : batch) {
    if (column.size() != length) {
      throw UsageError("usage", "the columns of a batch differ in length");
    }
    export_values(std::make_shared<ColumnValues>(std::move(column)), owned->add_child());
  }
  hand_over_array(std::move(owned), length, 0, out);
}

struct RowStream {
  static RowStream& of(ArrowArrayStream* stream) {
    return *static_cast<RowStream*>(stream->private_data);
  }

  /// No exception may pass through the reader. One failure is the end, so that no rows go missing.
  int attempt(const std::function<void()>& step) noexcept {
    try {
      if (status == 0) {
        step();
      }
    } catch (const SystemError& error) {
      fail(EIO, error.what());
    } catch (const std::bad_alloc&) {
      status = ENOMEM;
    } catch (const std::exception& error) {
      fail(EINVAL, error.what());
    } catch (...) {
      fail(ECANCELED, "interrupted");
    }
    return status;
  }
  void fail(int code, const char* cause) {
    status = code;
    message = cause;
  }

  TypedRows rows;
  int status = 0;
  std::string message{};
};

} // namespace

void export_arrow(TypedRows rows, ArrowArrayStream* out) {
  out->private_data = new RowStream{std::move(rows)};
  out->get_schema = [](ArrowArrayStream* self, ArrowSchema* schema) {
    RowStream& stream = RowStream::of(self);
    return stream.attempt([&] { export_fields(stream.rows.columns, *schema); });
  };
  out->get_next = [](ArrowArrayStream* self, ArrowArray* array) {
    RowStream& stream = RowStream::of(self);
    *array = {};
    return stream.attempt([&] {
      if (std::optional<RowBatch> batch = stream.rows.next()) {
        export_batch(std::move(*batch), *array);
      }
    });
  };
  out->get_last_error = [](ArrowArrayStream* self) { return RowStream::of(self).message.c_str(); };
  out->release = [](ArrowArrayStream* self) {
    delete &RowStream::of(self);
    self->release = nullptr;
  };
}

} // namespace expressdb::report
