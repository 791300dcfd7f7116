// Runs the searches of an SfcBitmap, and combines what they find.
#pragma once

#include "pg/server/compat.h"
#include "pg/server/list.h"

namespace sfc::pg {

class KeySearch;

class BitmapFiller {
  public:
    // `steps` and `children` are as kBitmapMethods describes them.
    BitmapFiller(List* steps, List* children);

    // In the current memory context. Each bitmap keeps to work_mem, by turning lossy.
    TIDBitmap* fill();

    // The tree in words, such as "1 OR (2 AND 3)", which number the children.
    char* describe();

  private:
    TIDBitmap* run_step();
    void add_step(TIDBitmap* bitmap);
    void add_keys(PlanState* scan, TIDBitmap* bitmap);
    void skip_step();
    void describe_step(StringInfo text, bool is_part);

    List* steps_;
    List* children_;
    KeySearch** searches_;  // for each child of ours, once it has run
    int next_step_ = 0;
    int next_child_ = 0;
};

}  // namespace sfc::pg
