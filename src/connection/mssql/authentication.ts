import { choose } from "../choose.js";
import { present } from "../present.js";
import type { Setting } from "../settings.js";
import { isOn } from "./is-on.js";

export type AuthenticationOptions =
  | { type: "default"; options: { userName: string; password: string } }
  | { type: "ntlm"; options: { userName: string; password: string; domain: string } }
  | { type: "azure-active-directory-default"; options: { clientId?: string } }
  | { type: "azure-active-directory-msi-vm"; options: { clientId?: string } }
  | { type: "azure-active-directory-access-token"; options: { token: string } }
  | {
      type: "azure-active-directory-password";
      options: { userName: string; password: string; clientId: string; tenantId: string };
    }
  | {
      type: "azure-active-directory-service-principal-secret";
      options: { clientId: string; clientSecret: string; tenantId: string };
    };

const methods = {
  "Sql Password": ["NotSpecified", "default"],
  NTLM: [],
  "Active Directory Default": ["DefaultAzureCredential"],
  "Active Directory Managed Identity": ["ActiveDirectoryMSI"],
  "Active Directory Password": [],
  "Active Directory Service Principal": [],
};

function needed(value: string | undefined, keyword: string): string {
  if (!value) throw new Error(`This kind of login needs ${keyword}.`);
  return value;
}

/** A user with a domain is a Windows login. The driver cannot borrow the login of the current user. */
function passwordLogin(
  setting: Setting,
  user: string,
  password: string,
  ntlm: boolean,
): AuthenticationOptions {
  const [, domain = setting("domain"), userName = ""] = /^(?:(.+)\\)?(.*)$/.exec(user) ?? [];
  if (!ntlm && domain === undefined) return { type: "default", options: { userName, password } };
  if (!domain || !userName || !password) {
    throw new Error("A Windows login needs User Id=DOMAIN\\name and Password: there is no single sign-on.");
  }
  return { type: "ntlm", options: { userName, password, domain } };
}

export function authenticationOf(setting: Setting): AuthenticationOptions {
  const token = setting("accesstoken", "token");
  if (token !== undefined) return { type: "azure-active-directory-access-token", options: { token } };
  const user = setting("user", "userid", "uid", "username");
  const password = setting("password", "pwd", "clientsecret");
  const clientId = setting("clientid", "msiclientid", "applicationclientid");
  const tenantId = setting("tenantid");
  const stated = setting("authentication", "fedauth") ?? setting("authenticationscheme") ?? "default";
  const method = choose("Authentication", stated, methods);
  switch (method) {
    case "Active Directory Default":
      return { type: "azure-active-directory-default", options: present({ clientId: clientId ?? user }) };
    case "Active Directory Managed Identity":
      return { type: "azure-active-directory-msi-vm", options: present({ clientId: clientId ?? user }) };
    case "Active Directory Password":
      return {
        type: "azure-active-directory-password",
        options: {
          userName: needed(user, "User Id"),
          password: needed(password, "Password"),
          clientId: needed(clientId, "Client Id"),
          tenantId: tenantId ?? "organizations",
        },
      };
    case "Active Directory Service Principal":
      return {
        type: "azure-active-directory-service-principal-secret",
        options: {
          clientId: needed(clientId ?? user?.split("@")[0], "User Id"),
          clientSecret: needed(password, "Password"),
          tenantId: needed(tenantId ?? user?.split("@")[1], "Tenant Id"),
        },
      };
    default: {
      const isIntegrated = isOn(setting, "Integrated Security", "trustedconnection");
      return passwordLogin(setting, user ?? "", password ?? "", isIntegrated || method === "NTLM");
    }
  }
}
