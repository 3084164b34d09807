package textfile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

const byteOrderMark = '\uFEFF'

func hasUTF8Mark(head []byte) bool { return bytes.HasPrefix(head, []byte(string(byteOrderMark))) }

// A byteOrder is one of the two forms of UTF-16.
type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// utf16Order recognises UTF-16 by the first two bytes, and returns nil for any other text.
// Our inputs start with ASCII, so UTF-16 shows even without a byte-order mark.
func utf16Order(head []byte) byteOrder {
	if len(head) < 2 {
		return nil
	}
	for _, order := range []byteOrder{binary.LittleEndian, binary.BigEndian} {
		first := order.Uint16(head)
		if first == byteOrderMark || (first > 0 && first <= 0xff) {
			return order
		}
	}
	return nil
}

// Encode returns text in the encoding of the file content like. In UTF-8, legacy bytes stay as they are.
func Encode(text string, like []byte) []byte {
	if hasUTF8Mark(like) {
		return []byte(string(byteOrderMark) + text)
	}
	order := utf16Order(like)
	if order == nil {
		return []byte(text)
	}
	data := order.AppendUint16(nil, byteOrderMark)
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

// A utf16Reader turns UTF-16 into UTF-8. Half a character becomes U+FFFD.
type utf16Reader struct {
	in      *bufio.Reader
	order   byteOrder
	decoded []byte // and not yet read
	buf     []byte
}

func newUTF16Reader(in *bufio.Reader, order byteOrder) *utf16Reader {
	if head, _ := in.Peek(2); order.Uint16(head) == byteOrderMark {
		_, _ = in.Discard(2) // cannot fail after Peek
	}
	return &utf16Reader{in: in, order: order}
}

func (r *utf16Reader) Read(p []byte) (int, error) {
	if len(r.decoded) == 0 {
		if err := r.decodeBuffered(); err != nil {
			return 0, err
		}
	}
	n := copy(p, r.decoded)
	r.decoded = r.decoded[n:]
	return n, nil
}

// decodeBuffered decodes one character, and as many more as need no waiting.
func (r *utf16Reader) decodeBuffered() error {
	const longest = 4 // bytes of one character
	r.buf = r.buf[:0]
	for len(r.buf) == 0 || r.in.Buffered() >= longest {
		head, err := r.in.Peek(longest)
		if len(head) == 0 || (err != nil && !errors.Is(err, io.EOF)) {
			return err
		}
		char, size := r.firstCharacter(head)
		r.buf = utf8.AppendRune(r.buf, char)
		_, _ = r.in.Discard(size) // cannot fail after Peek
	}
	r.decoded = r.buf
	return nil
}

func (r *utf16Reader) firstCharacter(head []byte) (char rune, size int) {
	if len(head) < 2 {
		return utf8.RuneError, len(head)
	}
	first := rune(r.order.Uint16(head))
	if !utf16.IsSurrogate(first) {
		return first, 2
	}
	if len(head) == 4 {
		if char := utf16.DecodeRune(first, rune(r.order.Uint16(head[2:]))); char != utf8.RuneError {
			return char, 4
		}
	}
	return utf8.RuneError, 2
}
