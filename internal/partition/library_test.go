package partition

import (
	"bytes"
	"reflect"
	"slices"
	"testing"

	"forthc/internal/stage"
	"forthc/ir"
)

func split(t *testing.T, text string) Parts {
	t.Helper()
	p, messages := stage.LoadText(text, stage.Options{Fold: true})
	if p == nil {
		t.Fatal(messages)
	}
	return Split(p, Options{Specialized: true, Library: true})
}

func TestLibraryPartIsTheSameForOtherPrograms(t *testing.T) {
	want := Fingerprint(split(t, "next-arg included").Library)
	for _, text := range []string{
		"' swap ' base ' f. ' true drop 2drop  5 constant five  : main next-arg evaluate five . ;",
		"require objects.fs  object class end-class thing  100 allocate throw constant block  key drop  quit",
		": place 3 0 do .\" text\" loop ;  hex  key drop place  next-arg find-name",
	} {
		if !bytes.Equal(want, Fingerprint(split(t, text).Library)) {
			t.Errorf("another library part comes of: %s", text)
		}
	}
}

func TestNoLibraryPartWithoutASearch(t *testing.T) {
	if split(t, ": main next-arg nextname create ;").Library != nil {
		t.Error("a program that only defines a word has the whole library")
	}
}

// A field that is added to a word fails this until the fingerprint holds it, or it is listed.
func TestFingerprintHoldsEachFieldOfAWord(t *testing.T) {
	fixed := []string{"ID", "Library", "CommentPos", "Import", "Interprets", "Specialized"}
	w := &ir.Word{}
	p := &ir.Program{Words: []*ir.Word{w}, Uncaught: w}
	blank := Fingerprint(p)
	for _, field := range reflect.VisibleFields(reflect.TypeOf(*w)) {
		*w = ir.Word{}
		change(reflect.ValueOf(w).Elem().FieldByIndex(field.Index))
		if bytes.Equal(blank, Fingerprint(p)) && !slices.Contains(fixed, field.Name) {
			t.Errorf("the fingerprint lacks %s", field.Name)
		}
	}
}

// change makes a zero value something else.
func change(v reflect.Value) {
	switch v.Kind() {
	case reflect.Bool:
		v.SetBool(true)
	case reflect.String:
		v.SetString("x")
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
	case reflect.Struct:
		change(v.Field(0))
	default:
		v.SetInt(1)
	}
}
