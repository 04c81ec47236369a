#include "runtime/store/store.hpp"
#include "tests/runtime/workshop.hpp"

#include <expressdb/runtime/stored_files.hpp>

#include <random>

namespace expressdb::test {
namespace {

/// More than is held back for the commit.
constexpr std::size_t staged_size = 9'000'000;

std::string file_content(std::size_t size, unsigned seed) {
  std::string period(10'007, '\0');
  std::ranges::generate(period, std::mt19937(seed));
  std::string content;
  while (content.size() < size) {
    content += period;
  }
  return content.substr(0, size);
}

std::string stored_content(Model model, const StoredFile& file) {
  std::string content;
  drain(open_stored_file(model, file.sha256), [&](std::string_view piece) { content += piece; });
  return content;
}

struct ShopWithFiles : Scratch {
  ShopWithFiles() { store_workshop(database, 3); }

  StoredFile add(const std::string& content) const {
    Transaction transaction = database.write();
    StoredFile file = store_file(transaction.model(), stream_text(content));
    transaction.commit();
    return file;
  }
  std::size_t piece_count() const {
    const auto environment = detail::Environment::open(path("a.xdb"), OpenMode::existing);
    detail::StoreReader reader(*environment);
    const detail::Key pieces{0, detail::Table::file_pieces};
    std::size_t count = 0;
    for (auto block = reader.seek(pieces); block; block = reader.next(pieces)) {
      ++count;
    }
    return count;
  }

  Database database = Database::open(path("a.xdb"));
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(stored_files_test, ShopWithFiles)

BOOST_AUTO_TEST_CASE(files_of_any_size_come_back_before_and_after_the_commit_and_from_a_backup) {
  const std::size_t piece = detail::block_capacity;
  std::vector<std::pair<StoredFile, std::string>> files;
  Transaction transaction = database.write();
  const Snapshot earlier = database.read();
  for (const std::size_t size : {0UL, 1UL, piece - 1, piece, staged_size, piece + 1, 2 * piece}) {
    const std::string content = file_content(size, 1);
    files.emplace_back(store_file(transaction.model(), stream_text(content)), content);
  }
  const auto check = [&](Model model) {
    BOOST_TEST(stored_files(model).size() == files.size());
    for (const auto& [file, content] : files) {
      BOOST_TEST(file.size == content.size());
      BOOST_TEST((stored_content(model, file) == content));
    }
  };
  check(transaction.model());
  BOOST_TEST(stored_files(database.read().model()).empty());
  transaction.commit();
  BOOST_TEST(stored_files(earlier.model()).empty());
  database.backup(path("b.xdb"));
  check(Database::open(path("b.xdb")).read().model());
  BOOST_TEST(database.verify().empty());
}

BOOST_AUTO_TEST_CASE(a_file_is_known_by_its_sha256_and_kept_once) {
  const StoredFile file = add("abc");
  BOOST_TEST(file.sha256 == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  BOOST_TEST((add("abc") == file));
  BOOST_TEST(piece_count() == 1);
  const Snapshot snapshot = database.read();
  save_stored_file(snapshot.model(), file.sha256, path("out"));
  BOOST_TEST(read_file(path("out")) == "abc");
  BOOST_TEST(!find_stored_file(snapshot.model(), file.sha256.substr(0, 40)));
  BOOST_TEST(error_of([&] { save_stored_file(snapshot.model(), "x", path("out")); }).code() ==
             "no-such-file");
  const ByteStream late = open_stored_file(database.read().model(), file.sha256);
  BOOST_TEST(error_of([&] { drain(late, {}); }).code() == "expired-handle");
}

BOOST_AUTO_TEST_CASE(what_was_not_committed_is_absent_and_freed) {
  {
    const Transaction abandoned = database.write();
    store_file(abandoned.model(), stream_text(file_content(staged_size, 2)));
  }
  BOOST_TEST(stored_files(database.read().model()).empty());
  BOOST_TEST(piece_count() > 0);

  Transaction transaction = database.write();
  const StoredFile before = store_file(transaction.model(), stream_text("before"));
  const ByteStream whole = stream_text(file_content(staged_size, 3));
  const ByteStream failing = [&](char* buffer, std::size_t size) {
    const std::size_t count = whole(buffer, size);
    return count != 0 ? count : throw SystemError("system", "unplugged");
  };
  BOOST_TEST(error_of([&] { store_file(transaction.model(), failing); }).code() == "system");
  const StoredFile after = store_file(transaction.model(), stream_text("after"));
  transaction.commit();
  BOOST_TEST(stored_content(database.read().model(), before) == "before");
  BOOST_TEST(stored_content(database.read().model(), after) == "after");
  BOOST_TEST(piece_count() == 2);
}

BOOST_AUTO_TEST_CASE(files_follow_their_model_and_are_freed_with_it) {
  const StoredFile kept = add("kept");
  const StoredFile removed = add(file_content(staged_size, 4));
  store_workshop(database, 5);
  Transaction transaction = database.write();
  transaction.rename_model("shop", "mill");
  BOOST_TEST(stored_files(transaction.create_model("shop", workshop())).empty());
  BOOST_TEST(remove_stored_file(transaction.model("mill"), removed.sha256));
  BOOST_TEST(!remove_stored_file(transaction.model("mill"), removed.sha256));
  transaction.commit();
  BOOST_TEST(stored_content(database.read().model("mill"), kept) == "kept");
  BOOST_TEST(piece_count() == 1);

  transaction = database.write();
  transaction.rename_model("mill", "yard");
  transaction.drop_model("shop");
  transaction.rename_model("yard", "shop");
  load_workshop(transaction, 4);
  transaction.commit();
  BOOST_TEST(stored_content(database.read().model(), kept) == "kept");

  transaction = database.write();
  transaction.drop_model("shop");
  transaction.create_model("other", workshop());
  transaction.commit();
  BOOST_TEST(piece_count() == 0);
  add(file_content(staged_size, 5));
  BOOST_TEST(std::filesystem::file_size(path("a.xdb")) < staged_size * 3 / 2);
}

BOOST_AUTO_TEST_CASE(damage_is_found_and_never_given_out) {
  const StoredFile file = add("the content of a drawing");
  database.backup(path("b.xdb"));
  std::string bytes = read_file(path("b.xdb"));
  bytes[bytes.find("of a drawing")] = 'O';
  const Database damaged = Database::open(write("c.xdb", bytes));
  const std::vector<Diagnostic> faults = damaged.verify();
  BOOST_REQUIRE(faults.size() == 1);
  BOOST_TEST(contains(faults[0].message, file.sha256));
  BOOST_TEST(error_of([&] {
               save_stored_file(damaged.read().model(), file.sha256, path("out"));
             }).code() == "damaged-data");
  BOOST_TEST(!std::filesystem::exists(path("out")));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
