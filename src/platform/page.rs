//! The functions that the web page offers. web/page.js defines and describes them.

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(raw_module = "../page.js")]
extern "C" {
    pub(crate) fn download(name: &str, bytes: &[u8]);
    #[wasm_bindgen(js_name = chooseFiles)]
    pub(crate) fn choose_files(allows_several: bool);

    pub(crate) fn stored(key: &str, is_for_this_tab: bool) -> Option<String>;
    pub(crate) fn store(key: &str, is_for_this_tab: bool, text: Option<&str>) -> bool;
    #[wasm_bindgen(js_name = askBeforeLeaving)]
    pub(crate) fn ask_before_leaving(is_wanted: bool);

    #[wasm_bindgen(js_name = queryValue)]
    pub(crate) fn query_value(name: &str) -> Option<String>;
    pub(crate) fn fragment() -> String;
    #[wasm_bindgen(js_name = visitAddress)]
    pub(crate) fn visit_address() -> bool;
    #[wasm_bindgen(js_name = setAddress)]
    pub(crate) fn set_address(scene: Option<&str>, fragment: &str);
    #[wasm_bindgen(js_name = copyAddress)]
    pub(crate) fn copy_address();
    #[wasm_bindgen(js_name = copyText)]
    pub(crate) fn copy_text(text: &str);

    #[wasm_bindgen(js_name = userAgent)]
    pub(crate) fn user_agent() -> String;
    #[wasm_bindgen(js_name = isTouchScreen)]
    pub(crate) fn is_touch_screen() -> bool;
    #[wasm_bindgen(js_name = setFullScreen)]
    pub(crate) fn set_full_screen(is_wanted: bool);
    #[wasm_bindgen(js_name = setTitle)]
    pub(crate) fn set_title(title: &str);
    #[wasm_bindgen(js_name = showApp)]
    pub(crate) fn show_app();
    #[wasm_bindgen(js_name = showMessage)]
    pub(crate) fn show_message(title: &str, text: &str);
    #[wasm_bindgen(js_name = showCrash)]
    pub(crate) fn show_crash(cause: &str);
    #[wasm_bindgen(js_name = setReport)]
    pub(crate) fn set_report(json: &str);
}
