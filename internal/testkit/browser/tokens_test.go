package browser

import "testing"

func TestATokenIsMadeByKeyboardAndItsSecretStaysWhileThePageUpdates(t *testing.T) {
	_, tab, _ := board(t)
	tab.Go("/account")
	tab.Click(`.tabs a[href="/account/tokens"]`)
	tab.ExpectVisible("#new-token")
	other := tab.NewTab("/account/tokens")
	other.Fill("#field-name", "Script")
	other.Loads(func() { other.Press("Enter") })
	other.ExpectFocus("#secret")
	other.ExpectValue("#field-name", "")
	const isToken = `document.querySelector("#secret").value.startsWith("todo_api_")`
	other.Expect(isToken, true)

	tab.ExpectTexts("#tokens .name", "Script")
	tab.ExpectGone("#secret")
	tab.Loads(func() { tab.Click("#replace-feed") })
	tab.Expect(`document.querySelector("#secret")?.value.includes("/calendar/todo_feed_")`, true)
	other.ExpectTexts("#tokens .name", "Calendar address", "Script")
	other.Expect(isToken, true)
	tab.audit("tokens")

	tab.Click("#token-1-revoke")
	tab.ExpectTexts("#tokens .name", "Calendar address")
	tab.ExpectGone("#secret")
}
