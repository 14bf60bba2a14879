#pragma once

#include <sqlite3.h>

#include <memory>
#include <stdexcept>
#include <string>

/// The adapter: it turns each input of savepoints.vpa into SQL, and SQLite's result into an output. It keeps neither
/// the bit nor the nesting, so every answer is SQLite's own.
class Store {
 public:
  Store() {
    sqlite3* database = nullptr;
    const int status = sqlite3_open(":memory:", &database);
    database_.reset(database);
    if (status != SQLITE_OK || execute("CREATE TABLE t(bit); INSERT INTO t VALUES (0)") != "ok") {
      throw std::runtime_error(sqlite3_errmsg(database));
    }
  }

  std::string answer(const std::string& input) {
    if (input == "set 0") return execute("UPDATE t SET bit = 0");
    if (input == "set 1") return execute("UPDATE t SET bit = 1");
    if (input == "get") return execute("SELECT 'is ' || bit FROM t");
    // Savepoints may share a name, which then means the innermost. ROLLBACK TO leaves its savepoint open.
    if (input == "savepoint") return execute("SAVEPOINT s");
    if (input == "rollback") return execute("ROLLBACK TO s; RELEASE s");
    if (input == "release") return execute("RELEASE s");
    throw std::invalid_argument("unknown input: " + input);
  }

 private:
  /// The value that a query selects, or else "ok" or "error".
  std::string execute(const char* sql) {
    const auto keep_value = [](void* result, int /*columns*/, char** values, char** /*names*/) {
      *static_cast<std::string*>(result) = *values;
      return 0;
    };
    std::string result = "ok";
    return sqlite3_exec(database_.get(), sql, keep_value, &result, nullptr) == SQLITE_OK ? result : "error";
  }

  std::unique_ptr<sqlite3, int (*)(sqlite3*)> database_{nullptr, sqlite3_close};
};
