// Range-for over the server's pointer lists.
#pragma once

#include <new>
#include <type_traits>
#include <utility>

#include "pg/server/server.h"

extern "C" {
#include "nodes/pg_list.h"
}

namespace sfc::pg {

// for (RestrictInfo* clause : Each<RestrictInfo>(clauses)). The list must not change meanwhile.
template <typename T>
class Each {
  public:
    explicit Each(const List* list) : list_(list) {}

    struct Iterator {
        const ListCell* cell;

        T* operator*() const { return static_cast<T*>(lfirst(cell)); }
        void operator++() { ++cell; }
        bool operator!=(Iterator other) const { return cell != other.cell; }
    };

    Iterator begin() const { return {list_ == NIL ? nullptr : list_->elements}; }
    Iterator end() const { return {list_ == NIL ? nullptr : list_->elements + list_->length}; }

  private:
    const List* list_;
};

template <typename T>
T* nth(const List* list, int n) {
    return static_cast<T*>(list_nth(list, n));
}

// lappend() for an item that will be read only through a pointer to const.
template <typename T>
List* append(List* list, const T* item) {
    return lappend(list, const_cast<T*>(item));
}

template <typename... Items>
List* make_list(Items*... items) {
    List* list = NIL;
    ((list = append(list, items)), ...);
    return list;
}

// Views any kind of node as a Node, as C code does with a cast.
template <typename T>
Node* as_node(T* node) {
    return reinterpret_cast<Node*>(node);
}

// A palloc'd copy of a plain struct, to put in a list.
template <typename T>
T* palloc_copy(const T& value) {
    static_assert(std::is_trivially_destructible_v<T>);
    return new (palloc(sizeof(T))) T(value);
}

// A T in the current memory context. Its constructor may call the server.
template <typename T, typename... Arguments>
T* palloc_new(Arguments&&... arguments) {
    static_assert(std::is_trivially_destructible_v<T>, "use make_in()");
    return new (palloc(sizeof(T))) T(std::forward<Arguments>(arguments)...);
}

}  // namespace sfc::pg
