; Uninterpreted functions.
; A cache answers a request with the page that it rendered earlier, if the path is the same.
; Is that the page that the request would get?
(set-logic QF_UF)
(declare-sort Path 0)
(declare-sort Language 0)
(declare-sort Page 0)
(declare-fun render (Path Language) Page)
(declare-const path Path)
(declare-const language Language)
(declare-const cached-path Path)
(declare-const cached-language Language)

(define-fun reply () Page
  (ite (= path cached-path) (render cached-path cached-language) (render path language)))

(assert (not (= reply (render path language))))
(set-info :explain "(path cached-path language cached-language)")
(check-sat)

; A miss is always right. A hit needs the language too, so the cache's key lacks it.
(assert (= language cached-language))
(check-sat)
