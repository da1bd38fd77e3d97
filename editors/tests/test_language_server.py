"""Every answer is checked against the protocol's types, and against what each real client can take."""

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

URI = "untitled:example"
DOCUMENT = types.TextDocumentIdentifier(URI)
TEXT = "n = 1\nif n != 2 then do\nsay substr('a', twice(n))\nend\nexit\ntwice: return 2 * arg(1)\n"

pytestmark = pytest.mark.asyncio


@pytest_lsp.fixture(
    config=ClientServerConfig(server_command=["rexx", "--lsp"]),
    params=["visual-studio-code", "neovim", "emacs"],
)
async def client(request: pytest.FixtureRequest, lsp_client: LanguageClient):
    await lsp_client.initialize_session(types.InitializeParams(client_capabilities(request.param)))
    opened = types.TextDocumentItem(URI, "rexx", 1, TEXT)
    lsp_client.text_document_did_open(types.DidOpenTextDocumentParams(opened))
    await lsp_client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    yield
    await lsp_client.shutdown_session()


def at(line, character):
    return {"text_document": DOCUMENT, "position": types.Position(line, character)}


async def test_a_warning_has_a_fix(client):
    (warning,) = client.diagnostics[URI]
    context = types.CodeActionContext([warning])
    (fix,) = await client.text_document_code_action_async(types.CodeActionParams(DOCUMENT, warning.range, context))
    assert fix.edit.changes[URI][0].new_text == "\\"


async def test_help_while_typing(client):
    items = await client.text_document_completion_async(types.CompletionParams(**at(2, 7)))
    assert {"substr", "twice", "n", "say"} <= {item.label for item in items}
    hover = await client.text_document_hover_async(types.HoverParams(**at(2, 1)))
    assert "SAY [line]" in hover.contents.value
    signature = await client.text_document_signature_help_async(types.SignatureHelpParams(**at(2, 16)))
    assert signature.active_parameter == 1


async def test_navigation(client):
    definition = await client.text_document_definition_async(types.DefinitionParams(**at(2, 17)))
    assert definition.range.start.line == 5
    everywhere = types.ReferenceContext(include_declaration=True)
    uses = await client.text_document_references_async(types.ReferenceParams(everywhere, **at(0, 0)))
    renamed = await client.text_document_rename_async(types.RenameParams(new_name="m", **at(0, 0)))
    assert [use.range for use in uses] == [edit.range for edit in renamed.changes[URI]]


async def test_the_whole_document(client):
    (symbol,) = await client.text_document_document_symbol_async(types.DocumentSymbolParams(DOCUMENT))
    (fold,) = await client.text_document_folding_range_async(types.FoldingRangeParams(DOCUMENT))
    tokens = await client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(DOCUMENT))
    options = types.FormattingOptions(tab_size=2, insert_spaces=True)
    (edit,) = await client.text_document_formatting_async(types.DocumentFormattingParams(DOCUMENT, options))
    assert (symbol.name, fold.start_line, edit.range.start.line) == ("twice", 1, 2)
    assert list(tokens.data[:3]) == [0, 0, 1]
